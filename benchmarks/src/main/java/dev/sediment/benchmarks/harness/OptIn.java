package dev.sediment.benchmarks.harness;

import java.nio.file.Path;

/** Reaches the classes that only a Maven profile compiles. */
public final class OptIn {
  private OptIn() {}

  /** Calls the constructor that takes a folder, of a class in the same package as its interface. */
  public static <T> T create(Class<T> contract, String simpleName, Path folder) {
    String name = contract.getPackageName() + "." + simpleName;
    try {
      return Class.forName(name)
          .asSubclass(contract)
          .getConstructor(Path.class)
          .newInstance(folder);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(name + " was not built; start with benchmarks/run", e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot start " + name, e);
    }
  }
}
