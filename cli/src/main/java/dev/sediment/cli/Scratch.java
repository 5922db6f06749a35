package dev.sediment.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder, which goes when it is closed or a signal ends the JVM. */
final class Scratch implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("sediment-");

  Scratch() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  Path folder() {
    return folder;
  }

  @Override
  public synchronized void close() {
    delete(folder.toFile());
  }

  /** What cannot be deleted stays; that must not fail a command that has done its work. */
  private static void delete(File file) {
    File[] children = file.listFiles();
    if (children != null) {
      for (File child : children) {
        delete(child);
      }
    }
    file.delete();
  }
}
