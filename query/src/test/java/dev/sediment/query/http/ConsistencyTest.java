package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pinned snapshots, and reading one's own writes. */
class ConsistencyTest extends ServerTestBase {
  private static final List<String> READS =
      List.of(
          "/v1/entities/leaf0?",
          "/v1/entities?",
          "/v1/entities/hub/relationships?",
          "/v1/relationships/~hub~HAS~leaf0?",
          "/v1/relationships?",
          "/v1/traverse?from=hub&",
          "/v1/traverse/count?from=hub&",
          "/v1/path?from=hub&to=leaf0&");

  @Test
  void everyReadOfAPinnedSnapshotSeesThePast() {
    writeStar(3);
    Client client = serve();
    List<String> before = READS.stream().map(read -> client.get(read).text()).toList();
    String id = pin(client);
    write("{'op':'delete','id':'leaf0'}");
    store.compact();
    assertThat(READS.stream().map(read -> client.get(read + "snapshot=" + id).text()))
        .isEqualTo(before);
    assertThat(READS.stream().map(read -> client.get(read).text()))
        .doesNotContainAnyElementsOf(before);
    assertThat(client.get("/v1/stats?snapshot=" + id).ok().get("entities").asInt()).isEqualTo(4);

    String cursor = client.get("/v1/entities?limit=1&snapshot=" + id).next();
    assertThat(client.send("DELETE", "/v1/snapshots/" + id, "").status()).isEqualTo(204);
    client.send("DELETE", "/v1/snapshots/" + id, "").problem(404, "not_found");
    client.get("/v1/entities/hub?snapshot=" + id).problem(410, "expired");
    assertThat(client.get("/v1/entities?cursor=" + cursor).ids()).hasSize(3);
  }

  @Test
  void pinsAreLimitedInNumberAndLife() {
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS.withLimits(LIMITS.withSnapshots(2)));
    String brief = client.post("/v1/snapshots?ttl_ms=1").ok().get("id").asText();
    await().until(() -> watched.openSnapshots.get() == 0);
    client.get("/v1/entities?snapshot=" + brief).problem(410, "expired");
    client.post("/v1/snapshots?ttl_ms=300001").problem(400, "bad_parameter");
    pin(client);
    pin(client);
    assertThat(client.post("/v1/snapshots").problem(429, "too_many_snapshots")).contains("2");
    assertThat(watched.openSnapshots).hasValue(2);
  }

  @Test
  void holdsOnFlushedMemTablesAreBoundedAndPinsOutrankFirstPages() {
    Client client = serve(LIMITS.withRetainedBytes(1));
    writeStar(100);
    String pin = pin(client);
    String sameMemTable = client.get("/v1/entities?limit=1").next();
    store.flush();
    writeStar(100);
    String otherMemTable = client.get("/v1/entities?limit=1").next();
    store.flush();
    await().until(() -> client.metric("sediment_cursors") == 1);
    client.get("/v1/entities?cursor=" + otherMemTable).problem(410, "expired");
    client.get("/v1/entities?limit=1&cursor=" + sameMemTable).ok();
    client.get("/v1/entities?snapshot=" + pin).ok();
    assertThat(client.metric("sediment_retained_memtable_bytes")).isPositive();

    writeStar(100);
    String later = pin(client);
    store.flush();
    await().until(() -> client.metric("sediment_pinned_snapshots") == 1);
    client.get("/v1/entities?snapshot=" + pin).problem(410, "expired");
    client.get("/v1/entities?snapshot=" + later).ok();
  }

  @Test
  void aPinThatIsMadeOnAnAlreadyFlushedMemTableIsBoundedToo() {
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS.withLimits(LIMITS.withRetainedBytes(1)));
    writeStar(100);
    String earlier = pin(client);
    store.flush();
    writeStar(100);
    watched.afterSnapshot = store::flush;

    String later = pin(client);

    await().until(() -> client.metric("sediment_pinned_snapshots") == 1);
    client.get("/v1/entities/hub?snapshot=" + earlier).problem(410, "expired");
    client.get("/v1/entities/hub?snapshot=" + later).ok();
  }

  @ParameterizedTest
  @ValueSource(strings = {"list", "stats", "cypher", "gremlin"})
  void theNewerOfTwoQueriesIsStoppedWhenTheyKeepTooMuch(String kind) throws Exception {
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS.withLimits(LIMITS.withRetainedBytes(1)));
    CountDownLatch finish = new CountDownLatch(1);
    watched.beforeCall =
        name -> {
          if (Set.of("entities", "counts").contains(name)) {
            watched.stallUntil(finish);
          }
        };
    Callable<Client.Answer> read =
        () ->
            switch (kind) {
              case "list" -> client.get("/v1/entities");
              case "stats" -> client.get("/v1/stats");
              case "cypher" -> client.cypher("MATCH (n) RETURN n");
              default -> client.gremlin("g.V()");
            };
    writeStar(3);
    Future<Client.Answer> older = background.submit(read);
    await().until(() -> watched.stalled.get() == 1);
    store.flush();
    writeStar(4);
    Future<Client.Answer> newer = background.submit(read);
    await().until(() -> watched.stalled.get() == 2);

    store.flush();

    assertThat(newer.get().problem(503, "busy")).contains("query.max.retained.bytes");
    assertThat(client.metric("sediment_retained_memtable_bytes")).isPositive();
    finish.countDown();
    older.get().ok();
    assertThat(watched.openSnapshots).hasValue(0);
  }

  @Test
  void afterWaitsForEveryRecordThatItNames() throws Exception {
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS);
    Future<Client.Answer> read =
        background.submit(
            () -> client.get("/v1/entities/hub?after=t:0:4&after=a.b:c:1:0&wait_ms=60000"));
    await().until(() -> watched.waits.get() == 1);
    advance("t", 0, 5);
    await().until(() -> watched.waits.get() == 2);
    assertThat(watched.openSnapshots).hasValue(0);
    writeStar(0);
    advance("a.b:c", 1, 1);
    read.get().ok();
  }

  @Test
  void everyReadAnswers503ForARecordThatIsNotApplied() {
    writeStar(1);
    advance("t", 0, 5);
    Client client = serve();
    for (String read : Stream.concat(READS.stream(), Stream.of("/v1/stats?")).toList()) {
      client.get(read + "after=t:0:4&wait_ms=0").ok();
      Client.Answer early = client.get(read + "after=t:0:5&wait_ms=1");
      assertThat(early.problem(503, "not_applied")).contains("t:0:5", "next offset is 5");
      assertThat(early.headers()).containsKey("retry-after");
    }
    client.post("/v1/snapshots?after=other:0:0&wait_ms=0").problem(503, "not_applied");
  }

  @Test
  void anOlderSnapshotNeverPassesForANewerOne() {
    writeStar(3);
    Client client = serve();
    String pin = pin(client);
    String cursor = client.get("/v1/entities?limit=1").next();
    advance("t", 0, 1);
    client.get("/v1/entities?after=t:0:0&snapshot=" + pin).problem(409, "snapshot_too_old");
    client.get("/v1/entities?after=t:0:0&cursor=" + cursor).problem(409, "snapshot_too_old");
  }

  private static String pin(Client client) {
    return client.post("/v1/snapshots").ok().get("id").asText();
  }
}
