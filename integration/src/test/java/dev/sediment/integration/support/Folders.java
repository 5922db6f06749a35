package dev.sediment.integration.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The places that integration tests read and write. */
public final class Folders {
  /** The root of the source tree. */
  public static final Path ROOT = Path.of(System.getProperty("sediment.root")).toAbsolutePath();

  private Folders() {}

  /** Creates a folder under {@code target/stack}, which stays for reading logs after a failure. */
  public static Path fresh(String prefix) {
    try {
      Path parent = Files.createDirectories(ROOT.resolve("integration/target/stack"));
      return Files.createTempDirectory(parent, prefix + "-");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns an outside reference file, or skips the test where that is missing. */
  public static Path shared(String name) {
    Path file = Path.of(System.getProperty("sediment.shared"), name).toAbsolutePath().normalize();
    assumeTrue(Files.exists(file), () -> file + " is missing");
    return file;
  }
}
