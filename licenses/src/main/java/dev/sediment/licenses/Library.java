package dev.sediment.licenses;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A bundled jar, with the licences that its POM declares. */
record Library(String group, String artifact, String version, List<String> licences, Path jar) {
  /**
   * Reads a module's libraries from two files that Maven has written into a folder: {@code
   * classpath} has the jars, and {@code libraries} has their coordinates and licences.
   */
  static List<Library> readAll(Path folder) throws IOException {
    Map<String, List<String>> declared = new HashMap<>();
    for (String line : Files.readAllLines(folder.resolve("libraries"))) {
      List<String> fields = List.of(line.split("\\|", -1));
      declared.put(fields.get(1) + "-" + fields.get(2) + ".jar", fields);
    }
    List<Library> libraries = new ArrayList<>();
    for (String entry :
        Files.readString(folder.resolve("classpath")).split(File.pathSeparator, -1)) {
      Path jar = Path.of(entry);
      List<String> fields = declared.get(jar.getFileName().toString());
      if (fields == null) {
        throw new IllegalStateException(jar + " is not listed in " + folder.resolve("libraries"));
      }
      List<String> licences = fields.subList(3, fields.size());
      libraries.add(new Library(fields.get(0), fields.get(1), fields.get(2), licences, jar));
    }
    return libraries;
  }

  /** Returns the group and the artifact, which identify the library in any version. */
  String id() {
    return group + ":" + artifact;
  }

  String fileName() {
    return jar.getFileName().toString();
  }
}
