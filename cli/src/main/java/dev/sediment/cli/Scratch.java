package dev.sediment.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** A temporary folder, which is deleted when it is closed or when a signal ends the JVM. */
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
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      // What cannot be deleted stays. That must not fail a command that has done its work.
    }
  }
}
