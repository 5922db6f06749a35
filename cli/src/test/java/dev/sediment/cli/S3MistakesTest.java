package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sediment.cli.stack.Ports;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrong S3 settings, against a server that refuses as S3 does. S3Mock takes any secret. */
class S3MistakesTest {
  private static final String URI = "s3://bucket/graph";
  private static final Map<String, String> SDK_PROPERTIES =
      Map.of(
          "aws.accessKeyId", "test-key",
          "aws.secretAccessKey", "test-secret",
          "aws.disableEc2Metadata", "true");

  @TempDir Path folder;
  private final AtomicInteger refusals = new AtomicInteger();
  private HttpServer server;
  private String endpoint;

  @BeforeEach
  void start() throws IOException {
    SDK_PROPERTIES.forEach(System::setProperty);
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
    endpoint = "http://127.0.0.1:" + server.getAddress().getPort();
    try (GraphStore store = GraphStore.open(folder.resolve("store"))) {
      store.write(WriteBatch.builder().upsert(Entity.of("a", "host")).build());
    }
  }

  @AfterEach
  void stop() {
    server.stop(0);
    SDK_PROPERTIES.keySet().forEach(System::clearProperty);
  }

  @ParameterizedTest
  @CsvSource({
    "404, NoSuchBucket, the bucket does not exist",
    "403, SignatureDoesNotMatch, the credentials were refused",
    "400, AuthorizationHeaderMalformed, the bucket is in another region"
  })
  void everyCommandGivesTheCauseAfterOneRequest(int status, String code, String cause) {
    server.createContext("/", exchange -> refuse(exchange, status, code));
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("export", URI),
            List.of("check", URI),
            List.of("query", URI, "g.V()"),
            List.of("serve", URI, "--port=0"),
            List.of("backup", URI, folder.resolve("backup")),
            List.of("share", folder.resolve("store"), URI))) {
      assertFails(command, cause);
      assertThat(refusals.getAndSet(0)).as("%s", command).isOne();
    }
  }

  @Test
  void aMissingPermissionToWriteIsNotRetried() {
    server.createContext(
        "/",
        exchange -> {
          if (exchange.getRequestMethod().equals("PUT")) {
            refuse(exchange, 403, "AccessDenied");
          } else {
            answer(
                exchange,
                200,
                "<ListBucketResult><IsTruncated>false</IsTruncated></ListBucketResult>");
          }
        });
    assertFails(List.of("share", folder.resolve("store"), URI), "s3:PutObject");
    assertThat(refusals).hasValue(1);
  }

  @Test
  void anEndpointAtWhichNothingListensIsNamedAsSuch() {
    endpoint = "http://127.0.0.1:" + Ports.free();
    assertFails(List.of("export", URI), "nothing answers at the endpoint");
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1:9000", "localhost:9000", "localhost", ""})
  void anEndpointNeedsItsScheme(String wrong) {
    endpoint = wrong;
    assertFails(List.of("export", URI), "--s3-endpoint must begin with http://");
  }

  private void assertFails(List<Object> command, String cause) {
    List<Object> arguments = new ArrayList<>(command);
    arguments.addAll(
        List.of("--s3-endpoint", endpoint, "--s3-region=us-east-1", "--s3-path-style"));
    Outcome outcome = Outcome.of(arguments.toArray());
    outcome.failsWithOneLine(cause);
    assertThat(outcome.err()).doesNotContain("Exception", "java.");
  }

  private void refuse(HttpExchange exchange, int status, String code) throws IOException {
    refusals.incrementAndGet();
    answer(exchange, status, "<Error><Code>" + code + "</Code></Error>");
  }

  private static void answer(HttpExchange exchange, int status, String body) throws IOException {
    exchange.getRequestBody().readAllBytes();
    exchange.sendResponseHeaders(status, body.length());
    exchange.getResponseBody().write(body.getBytes(UTF_8));
    exchange.close();
  }
}
