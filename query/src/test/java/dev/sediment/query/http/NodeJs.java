package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs Node.js in the module's folder, where TinkerPop's npm driver is installed. */
final class NodeJs {
  private static final Path MODULE = Path.of(System.getProperty("sediment.root"), "query");

  private NodeJs() {}

  /**
   * Returns the lines of a successful run, or skips the test if Node.js or the driver is missing.
   */
  static List<String> run(Path log, String... arguments) throws IOException, InterruptedException {
    boolean required = "true".equals(System.getenv("CI"));
    assumeTrue(
        required
            || Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "node"))),
        "no Node.js on the PATH");
    assumeTrue(
        required || Files.isDirectory(MODULE.resolve("node_modules/gremlin")),
        "the driver is not installed; run npm --prefix query ci");

    Process node =
        new ProcessBuilder(Stream.concat(Stream.of("node"), Stream.of(arguments)).toList())
            .directory(MODULE.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(node.waitFor(2, TimeUnit.MINUTES)).as("Node.js has ended").isTrue();
    } finally {
      node.destroyForcibly();
    }
    assertThat(node.exitValue()).as(Files.readString(log)).isZero();
    return Files.readAllLines(log);
  }
}
