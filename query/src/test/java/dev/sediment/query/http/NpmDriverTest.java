package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** TinkerPop's own driver for Node.js. The assertions are in {@code src/test/js/driver.js}. */
class NpmDriverTest extends ServerTestBase {
  private static final Path MODULE = Path.of(System.getProperty("sediment.root"), "query");

  @Test
  void readsTheGraphInBothFormats() throws Exception {
    boolean required = "true".equals(System.getenv("CI"));
    assumeTrue(
        required
            || Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "node"))),
        "no Node.js on the PATH");
    assumeTrue(
        required || Files.isDirectory(MODULE.resolve("node_modules/gremlin")),
        "the driver is not installed; run npm --prefix query ci");
    writeServices();
    writeLarge("large", 200_000);
    serve(store, OPTIONS.withToken("Secret"));
    Path log = dir.resolve("node.log");

    Process node =
        new ProcessBuilder(
                "node",
                "src/test/js/driver.js",
                "ws://127.0.0.1:" + server.port() + "/gremlin",
                "Secret")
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
    assertThat(Files.readAllLines(log))
        .contains(
            "application/vnd.graphbinary-v1.0 passed", "application/vnd.gremlin-v3.0+json passed");
  }
}
