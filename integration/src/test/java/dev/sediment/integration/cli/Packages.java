package dev.sediment.integration.cli;

import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The two packages that the build makes, each unpacked once under a path with a space. */
final class Packages {
  private static Path plugin;
  private static Path archive;

  private Packages() {}

  /** Returns the folder that the plugin's zip contains. */
  static synchronized Path plugin() throws IOException {
    if (plugin == null) {
      Path target = Folders.fresh("zip").resolve("my plugins");
      Path file = Program.only(Folders.ROOT.resolve("connector/target"), "*.zip");
      try (ZipFile zip = new ZipFile(file.toFile())) {
        for (ZipEntry entry : zip.stream().filter(entry -> !entry.isDirectory()).toList()) {
          Path unpacked = target.resolve(entry.getName());
          Files.createDirectories(unpacked.getParent());
          Files.copy(zip.getInputStream(entry), unpacked);
        }
      }
      plugin = Program.only(target, "*");
    }
    return plugin;
  }

  /** Returns the folder that the archive contains. A quick build makes none, so it is copied. */
  static synchronized Path archive() throws Exception {
    if (archive == null) {
      Path target = Files.createDirectory(Folders.fresh("archive").resolve("my programs"));
      Path home = Program.SEDIMENT.getParent().getParent();
      if (Boolean.getBoolean("quick")) {
        Program.run("cp", "-R", home, target);
      } else {
        Path file = Folders.ROOT.resolve("cli/target/" + home.getFileName() + ".tar.gz");
        Program.run("tar", "-xzf", file, "-C", target);
      }
      archive = target.resolve(home.getFileName());
    }
    return archive;
  }

  /** Returns the jars in a folder and below it. */
  static List<Path> jars(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }
}
