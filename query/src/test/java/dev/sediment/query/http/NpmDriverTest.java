package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** TinkerPop's own driver for Node.js. The assertions are in {@code src/test/js/driver.js}. */
class NpmDriverTest extends ServerTestBase {
  @Test
  void readsTheGraphInBothFormats() throws Exception {
    writeServices();
    writeLarge("large", 200_000);
    serve(store, OPTIONS.withToken("Secret"));
    String address = "ws://127.0.0.1:" + server.port() + "/gremlin";

    assertThat(NodeJs.run(dir.resolve("node.log"), "src/test/js/driver.js", address, "Secret"))
        .contains(
            "application/vnd.graphbinary-v1.0 passed", "application/vnd.gremlin-v3.0+json passed");
  }
}
