package dev.sediment.cli.stack;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Finds the built parts: in the unpacked archive that the system property {@code sediment.home}
 * names, or else in the source tree that {@code sediment.root} names.
 */
public final class Installation {
  private Installation() {}

  /** Returns the folder with the jars of a stock broker and worker. */
  public static Path kafkaLib() {
    return find("kafka", "kafka-runtime/target/lib");
  }

  /** Returns a folder for a worker's {@code plugin.path}, which holds Sediment's plugin alone. */
  public static Path pluginPath() {
    return find("plugin", "connector/target/plugin");
  }

  /** Returns one of the shipped example configurations. */
  public static Path config(String name) {
    return find("config/" + name, "config/" + name);
  }

  private static Path find(String inArchive, String inSources) {
    String home = System.getProperty("sediment.home");
    Path path =
        home != null
            ? Path.of(home, inArchive)
            : Path.of(System.getProperty("sediment.root", "."), inSources);
    path = path.toAbsolutePath().normalize();
    if (!Files.exists(path)) {
      throw new StackException(path + " is missing; \"mvn package\" builds it");
    }
    return path;
  }
}
