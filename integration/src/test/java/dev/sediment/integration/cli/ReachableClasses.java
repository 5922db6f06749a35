package dev.sediment.integration.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;

/**
 * Follows every reference from Sediment's classes through a set of jars: the types in each class's
 * constant pool, strings that name a class or a resource, and the providers of services.
 */
final class ReachableClasses {
  // Tags of the constant pool, from chapter 4.4 of the JVM specification.
  private static final int CLASS = 7;
  private static final int STRING = 8;
  private static final int NAME_AND_TYPE = 12;
  private static final int METHOD_TYPE = 16;

  private static final Pattern TYPE_IN_DESCRIPTOR = Pattern.compile("L([^;]+);");
  private static final String SERVICES = "META-INF/services/";

  private final Map<String, ZipFile> jarOfEntry = new HashMap<>();
  private final Map<String, Set<String>> providers = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final Deque<String> pending = new ArrayDeque<>();
  private final Set<String> unusedJars = new TreeSet<>();
  private final Set<String> missingClasses = new TreeSet<>();

  ReachableClasses(List<Path> jars) throws IOException {
    Deque<ZipFile> open = new ArrayDeque<>();
    try {
      for (Path jar : jars) {
        open.add(new ZipFile(jar.toFile()));
        index(open.getLast());
      }
      while (!pending.isEmpty()) {
        visit(pending.remove());
      }
    } finally {
      for (ZipFile jar : open) {
        jar.close();
      }
    }
  }

  /** Returns the paths of the jars in which nothing was reached. */
  Set<String> unusedJars() {
    return unusedJars;
  }

  /** Returns the classes that are referred to, and are in neither the jars nor the JDK. */
  Set<String> missingClasses() {
    return missingClasses;
  }

  private void index(ZipFile jar) throws IOException {
    unusedJars.add(jar.getName());
    for (ZipEntry entry : jar.stream().filter(entry -> !entry.isDirectory()).toList()) {
      String name = entry.getName();
      jarOfEntry.put(name, jar);
      if (name.startsWith(SERVICES)) {
        new String(jar.getInputStream(entry).readAllBytes(), UTF_8)
            .lines()
            .map(line -> line.replaceFirst("#.*", "").strip())
            .filter(line -> !line.isEmpty())
            .map(ReachableClasses::entryOf)
            .forEach(providersOf(entryOf(name.substring(SERVICES.length())))::add);
      } else if (name.startsWith("dev/sediment/") && !name.contains("/shaded/")) {
        reach(name);
      }
    }
  }

  private Set<String> providersOf(String service) {
    return providers.computeIfAbsent(service, unused -> new HashSet<>());
  }

  private void reach(String entry) {
    if (seen.add(entry)) {
      pending.add(entry);
    }
  }

  private void visit(String entry) throws IOException {
    providersOf(entry).forEach(this::reach);
    ZipFile jar = jarOfEntry.get(entry);
    if (jar == null) {
      if (!isOfTheJdk(entry)) {
        missingClasses.add(entry.replaceFirst("\\.class$", "").replace('/', '.'));
      }
      return;
    }
    unusedJars.remove(jar.getName());
    if (entry.endsWith(".class")) {
      reachConstants(new ClassReader(jar.getInputStream(jar.getEntry(entry)).readAllBytes()));
    }
  }

  private void reachConstants(ClassReader type) {
    char[] buffer = new char[type.getMaxStringLength()];
    for (int item = 1; item < type.getItemCount(); item++) {
      // The slot after a long or a double is empty.
      int at = type.getItem(item);
      switch (at == 0 ? 0 : type.readByte(at - 1)) {
        case CLASS -> {
          String name = type.readUTF8(at, buffer);
          reachTypesIn(name.startsWith("[") ? name : "L" + name + ";");
        }
        case NAME_AND_TYPE -> reachTypesIn(type.readUTF8(at + 2, buffer));
        case METHOD_TYPE -> reachTypesIn(type.readUTF8(at, buffer));
        case STRING -> reachIfPresent(type.readUTF8(at, buffer));
        default -> {}
      }
    }
  }

  private void reachTypesIn(String descriptor) {
    TYPE_IN_DESCRIPTOR.matcher(descriptor).results().forEach(type -> reach(entryOf(type.group(1))));
  }

  private void reachIfPresent(String text) {
    if (jarOfEntry.containsKey(entryOf(text))) {
      reach(entryOf(text));
    } else if (text.startsWith("/") && jarOfEntry.containsKey(text.substring(1))) {
      reach(text.substring(1));
    }
  }

  /** Libraries also look for internal classes that only other versions of the JDK have. */
  private static boolean isOfTheJdk(String entry) {
    return entry.matches("(java|sun)/.*")
        || ClassLoader.getPlatformClassLoader().getResource(entry) != null;
  }

  private static String entryOf(String className) {
    return className.replace('.', '/') + ".class";
  }
}
