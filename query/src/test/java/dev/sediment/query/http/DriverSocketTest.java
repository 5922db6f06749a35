package dev.sediment.query.http;

import static dev.sediment.query.http.DriverSocket.BINARY;
import static dev.sediment.query.http.DriverSocket.FINAL;
import static dev.sediment.query.http.DriverSocket.PING;
import static dev.sediment.query.http.DriverSocket.PONG;
import static dev.sediment.query.http.DriverSocket.TEXT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.websocket.core.WebSocketConnection;
import org.junit.jupiter.api.Test;

/** The WebSocket frame by frame, and clients that no driver would be. */
class DriverSocketTest extends ServerTestBase {
  /** The default depends on the heap, and in the soak's heap it would refuse these results. */
  private static final QueryLimits FOR_LARGE_RESULTS = LIMITS.withMemoryBytes(256 << 20);

  private static final String ENDLESS = "g.inject(1).repeat(identity())";

  private final AtomicLong clock = new AtomicLong();

  @Test
  void resultsComeInBatchesOfOneFrameEach() throws IOException {
    writeStar(129);
    for (int i = 0; i < 5; i++) {
      writeLarge("large" + i, 2 << 20);
    }
    serve();
    try (DriverSocket socket = new DriverSocket(server.port())) {
      socket.eval("g.V('hub').out()");
      assertThat(batches(socket)).containsExactly("206:64", "206:64", "200:1");
      socket.request("eval", Map.of("gremlin", "g.V().limit(6)", "batchSize", 3));
      assertThat(batches(socket)).containsExactly("206:3", "200:3");
      socket.eval("g.V().hasLabel('large')");
      assertThat(batches(socket)).containsExactly("206:2", "206:2", "200:1");
      socket.eval("g.V('none')");
      assertThat(batches(socket)).containsExactly("204:0");
      socket.request("eval", Map.of("gremlin", "g.inject(1,'a').math('_+1')", "batchSize", 1));
      assertThat(batches(socket)).as("no results before an error").containsExactly("597:0");
    }
  }

  @Test
  void aLargeResultTakesNoDirectMemoryOfItsSize() throws IOException {
    writeLarge("large", 12 << 20);
    serve(FOR_LARGE_RESULTS);
    BufferPoolMXBean direct =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .findFirst()
            .orElseThrow();
    try (DriverSocket socket = new DriverSocket(server.port())) {
      long before = direct.getMemoryUsed();
      socket.eval("g.V('large').values('text')");
      assertThat(socket.response().at("/result/data/@value/0").asText())
          .isEqualTo("x".repeat(12 << 20));
      assertThat(direct.getMemoryUsed() - before).isLessThan(6 << 20);
    }
  }

  @Test
  void fragmentsAreJoinedAroundAPingAndCompressionIsDeclined() throws IOException {
    serve();
    try (DriverSocket socket =
        new DriverSocket(server.port(), Map.of("Sec-WebSocket-Extensions", "permessage-deflate"))) {
      assertThat(socket.handshake).doesNotContain("deflate");
      socket.send(
          BINARY, bytes("!application/vnd.gremlin-v3.0+json{'op':'eval','args':{'gremlin':"));
      socket.send(FINAL | PING, bytes("there?"));
      socket.send(FINAL, bytes("'g.inject(7)'},'requestId':'" + UUID.randomUUID() + "'}"));

      DriverSocket.Received pong = socket.receive();
      assertThat(pong.start()).isEqualTo(FINAL | PONG);
      assertThat(pong.payload()).isEqualTo(bytes("there?"));
      DriverSocket.Received response = socket.receive();
      assertThat(response.start()).isEqualTo(FINAL | BINARY);
      assertThat(new String(response.payload(), UTF_8))
          .contains("{\"@type\":\"g:Int32\",\"@value\":7}");
    }
  }

  @Test
  void aBadMessageIsExplainedAndTheConnectionGoesOn() throws IOException {
    serve(LIMITS.withBodyBytes(50_000));
    String id = UUID.randomUUID().toString();
    String start = "{'requestId':'" + id + "','op':'eval','args':";
    String steps = start + "{'gremlin':{'@type':'g:Bytecode','@value':";
    try (DriverSocket socket = new DriverSocket(server.port())) {
      for (List<String> fault :
          List.of(
              List.of(start + "{'gremlin':", "498", "not valid JSON"),
              List.of(start + "[".repeat(20_000), "403", "nested too deeply"),
              List.of(start + "{'gremlin':'" + "x".repeat(300_000) + "'}}", "498", "50000 bytes"),
              List.of(
                  start + "{'x':{'@type':'gx:InetAddress','@value':'a'}}}",
                  "498",
                  "gx:InetAddress"),
              List.of(start + "{}}", "499", "'gremlin'"),
              List.of(start + "{'gremlin':'g.V()','batchSize':0}}", "499", "'batchSize'"),
              List.of(start + "{'gremlin':'g.V()','language':'sparql'}}", "499", "'sparql'"),
              List.of(start.replace("eval", "keys") + "{}}", "499", "'keys'"),
              List.of(start + "{'gremlin':'System.exit(0)'}}", "597", "not Gremlin"),
              List.of(steps + "{'step':[['V'],['out',5]]}}}}", "597", "g.V().out(v0)"),
              List.of(steps + "{'step':[['V().drop']]}}}}", "597", "not a name"),
              List.of(steps + "{'source':[['tx','commit']]}}}}", "403", "g.tx()"),
              List.of(
                  steps + "{'step':[['V']" + ",['out']".repeat(600) + "]}}}}",
                  "403",
                  "500 steps"))) {
        socket.send(FINAL | TEXT, bytes(fault.get(0)));
        JsonNode response = socket.response();
        assertThat(response.at("/status/message").asText()).contains(fault.get(2));
        assertThat(response.at("/status/code").asText()).as(fault.get(2)).isEqualTo(fault.get(1));
        assertThat(response.get("requestId").asText()).isEqualTo(id);
      }
      for (String nameless : List.of("", "hello", "{'op':'eval','args':{'gremlin':'g.V()'}}")) {
        socket.send(FINAL | BINARY, bytes(nameless));
        assertThat(batches(socket)).containsExactly("498:0");
      }
      socket.eval("g.inject(1)");
      assertThat(batches(socket)).containsExactly("200:1");
    }
  }

  @Test
  void hostAndOriginAreCheckedAtTheUpgrade() throws IOException {
    QueryOptions options = OPTIONS.withCorsOrigins(Set.of("https://app.example"));
    serve(store, options);
    assertThat(upgrade(Map.of("Host", "site.example"))).isEqualTo(403);
    assertThat(upgrade(Map.of("Origin", "http://site.example"))).isEqualTo(403);
    assertThat(upgrade(Map.of("Origin", "null"))).isEqualTo(403);
    assertThat(upgrade(Map.of("Origin", "http://127.0.0.1:" + server.port()))).isEqualTo(101);
    assertThat(upgrade(Map.of("Origin", "https://app.example", "Sec-Fetch-Site", "cross-site")))
        .isEqualTo(101);

    server.close();
    serve(store, options.withToken("Secret"));
    assertThat(upgrade(Map.of("Origin", "http://site.example"))).isEqualTo(403);
    assertThat(upgrade(Map.of("Origin", "https://app.example", "Host", "graph.example")))
        .isEqualTo(101);
    assertThat(upgrade(Map.of("Authorization", "Bearer secret"))).isEqualTo(401);
    try (DriverSocket socket =
        new DriverSocket(server.port(), Map.of("Authorization", "Bearer Secret"))) {
      socket.eval("g.inject(1)");
      assertThat(batches(socket)).containsExactly("200:1");
    }
  }

  @Test
  void requestsWaitForOneLoginAndAreRefusedWithoutIt() throws IOException {
    serveOnTheTestsClock(OPTIONS.withToken("Secret"));
    try (DriverSocket socket = new DriverSocket(server.port())) {
      String first = socket.eval("g.inject(1)");
      assertThat(batches(socket)).containsExactly("407:0");
      String second = socket.eval("g.inject(2)");
      socket.request("authentication", sasl("\0user\0Secret"));
      assertThat(List.of(socket.response(), socket.response()))
          .allSatisfy(response -> assertThat(response.at("/status/code").asInt()).isEqualTo(200))
          .map(response -> response.get("requestId").asText())
          .containsExactlyInAnyOrder(first, second);
    }
    try (DriverSocket socket = new DriverSocket(server.port())) {
      socket.eval("g.inject(1)");
      assertThat(batches(socket)).containsExactly("407:0");
      clock.addAndGet(Duration.ofSeconds(11).toNanos());
      assertThat(batches(socket)).containsExactly("401:0");
      for (String wrong : List.of("Secret", "\0Secret", "\0Secret\0", "\0user\0Secret\0", "")) {
        socket.request("authentication", sasl(wrong));
        socket.eval("g.inject(1)");
        assertThat(List.of(batches(socket), batches(socket))).containsOnly(List.of("401:0"));
      }
    }
  }

  @Test
  void closingTheConnectionStopsItsQueriesAndTheirPlacesAreTheServers() throws IOException {
    WatchedStore watched = new WatchedStore(store);
    Client http = serve(watched.store, OPTIONS.withLimits(LIMITS.withConcurrentQueries(2)));
    try (DriverSocket socket = new DriverSocket(server.port())) {
      socket.eval(ENDLESS);
      socket.eval("g.inject(1)");
      assertThat(batches(socket)).as("a quick query passes a slow one").containsExactly("200:1");
      for (int i = 0; i < 20; i++) {
        socket.eval(ENDLESS);
      }
      socket.send(FINAL | PING, new byte[0]);
      socket.receive();
      await().until(() -> http.metric("sediment_running_queries") == 2);
      assertThat(http.metric("sediment_driver_connections")).isEqualTo(1);
    }
    await()
        .until(
            () -> http.metric("sediment_running_queries") == 0 && watched.openSnapshots.get() == 0);
    await().until(() -> http.get("/metrics").text().contains("route=\"/gremlin\",status=\"499\""));
    await().until(() -> http.metric("sediment_driver_connections") == 0);
  }

  @Test
  void aClientThatDoesNotReadHoldsNoSnapshotAndItsMemoryOnlyForAWhile() throws IOException {
    writeLarge("large", 2 << 20);
    WatchedStore watched = new WatchedStore(store);
    server = QueryServer.start(watched.store, OPTIONS.withLimits(FOR_LARGE_RESULTS), clock::get);
    Client http = new Client(server.port());
    try (DriverSocket socket = new DriverSocket(server.port())) {
      for (int i = 0; i < 100; i++) {
        socket.eval("g.V('large').values('text')");
      }
      // Eight results of 2 MiB wait to be sent, and the other requests for their places.
      await()
          .untilAsserted(
              () -> {
                assertThat(watched.openSnapshots).hasValue(0);
                assertThat(http.metric("sediment_query_memory_bytes")).isBetween(16e6, 17e6);
              });
      http.gremlin("g.V().count()").ok();

      awaitDisconnect(http);
    }
  }

  @Test
  void anUnfinishedMessageIsDroppedButAnIdleConnectionStays() throws IOException {
    Client http = serveOnTheTestsClock(OPTIONS);
    try (DriverSocket idle = new DriverSocket(server.port());
        DriverSocket slow = new DriverSocket(server.port())) {
      slow.send(TEXT, bytes(" ".repeat(500_000)));
      await().until(() -> http.metric("sediment_query_memory_bytes") > 500_000);

      clock.addAndGet(Duration.ofMinutes(1).toNanos());

      await().until(() -> http.metric("sediment_query_memory_bytes") == 0);
      await().until(() -> http.metric("sediment_driver_connections") == 1);
      idle.eval("g.inject(1)");
      assertThat(batches(idle)).containsExactly("200:1");
    }
  }

  @Test
  void theIdleTimeoutClosesAConnectionUnlessItsQueryIsRunning() throws IOException {
    try (Api api = new Api(store, OPTIONS, clock::get);
        Listener listener = Listener.start(OPTIONS, api.handler(), api.threads());
        DriverSocket busy = new DriverSocket(listener.uri().getPort())) {
      Client http = new Client(listener.uri().getPort());
      busy.eval(ENDLESS);
      await().until(() -> http.metric("sediment_running_queries") == 1);
      try (DriverSocket idle = new DriverSocket(http.port())) {
        await().until(() -> http.metric("sediment_driver_connections") == 2);
        List<EndPoint> sockets =
            api.handler().getServer().getConnectors()[0].getConnectedEndPoints().stream()
                .filter(socket -> socket.getConnection() instanceof WebSocketConnection)
                .toList();
        assertThat(sockets)
            .extracting(socket -> Duration.ofMillis(socket.getIdleTimeout()))
            .containsExactly(Duration.ofMinutes(30), Duration.ofMinutes(30));

        // Jetty keeps this time itself. The busy connection has been silent for longer.
        sockets.forEach(socket -> socket.setIdleTimeout(100));

        assertThat(idle.receive().start()).isEqualTo(FINAL | DriverSocket.CLOSE);
      }
      await().until(() -> http.metric("sediment_driver_connections") == 1);
      busy.send(FINAL | DriverSocket.PING, new byte[0]);
      assertThat(busy.receive().start()).isEqualTo(FINAL | DriverSocket.PONG);
    }
  }

  @Test
  void clientsWithoutTheTokenCannotTakeEveryPlace() throws IOException {
    Client http = serve(store, OPTIONS.withToken("Secret")).with("Authorization", "Bearer Secret");
    Map<String, String> token = Map.of("Authorization", "Bearer Secret");
    List<DriverSocket> sockets = new ArrayList<>();
    try {
      sockets.add(new DriverSocket(server.port()));
      while (sockets.size() < 512) {
        sockets.add(new DriverSocket(server.port(), token));
      }
      await().until(() -> http.metric("sediment_driver_connections") == 512);
      DriverSocket last = new DriverSocket(server.port(), token);
      sockets.add(last);
      last.eval("g.inject(1)");
      assertThat(batches(last)).containsExactly("200:1");

      assertThat(upgrade(token)).isEqualTo(429);
    } finally {
      for (DriverSocket socket : sockets) {
        socket.close();
      }
    }
  }

  /**
   * Lets time pass until the server gives up. A write that ends late can renew the client's time.
   */
  private void awaitDisconnect(Client http) {
    await()
        .until(
            () -> {
              clock.addAndGet(Duration.ofMinutes(1).toNanos());
              return http.metric("sediment_driver_connections") == 0
                  && http.metric("sediment_query_memory_bytes") == 0;
            });
  }

  private Client serveOnTheTestsClock(QueryOptions options) {
    server = QueryServer.start(store, options, clock::get);
    return new Client(server.port());
  }

  private int upgrade(Map<String, String> headers) throws IOException {
    try (DriverSocket socket = new DriverSocket(server.port(), headers)) {
      return socket.upgradeStatus();
    }
  }

  /** Reads the responses to one request, each as its status and the number of its results. */
  private static List<String> batches(DriverSocket socket) throws IOException {
    List<String> batches = new ArrayList<>();
    int status;
    do {
      DriverSocket.Received frame = socket.receive();
      assertThat(frame.start() & FINAL).as("the frame is a whole message").isEqualTo(FINAL);
      JsonNode response = Client.JSON.readTree(frame.payload());
      status = response.at("/status/code").asInt();
      batches.add(status + ":" + response.at("/result/data/@value").size());
    } while (status == 206);
    return batches;
  }

  private static Map<String, Object> sasl(String credentials) {
    return Map.of("sasl", Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
  }

  /** A single quote stands for a double one. */
  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
