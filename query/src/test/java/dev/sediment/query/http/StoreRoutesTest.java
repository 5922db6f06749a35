package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class StoreRoutesTest extends ServerTestBase {
  private final AtomicReference<String> notReady = new AtomicReference<>();
  private final List<String> heard = new CopyOnWriteArrayList<>();

  private final List<Warning> warnings = new CopyOnWriteArrayList<>();
  private final ServerHooks hooks =
      new ServerHooks() {
        @Override
        public Optional<String> notReadyReason() {
          return Optional.ofNullable(notReady.get());
        }

        @Override
        public Map<Partition, Long> lag() {
          return Map.of(new Partition("t", 0), 12L);
        }

        @Override
        public Map<String, Long> records() {
          return Map.of("bad", 1L, "applied", 7L);
        }

        @Override
        public Map<String, Map<String, Long>> recordsByMapping() {
          return Map.of("line", Map.of("stale", 2L, "applied", 5L));
        }

        @Override
        public List<Warning> warnings() {
          return List.copyOf(warnings);
        }

        @Override
        public List<Metric> metrics() {
          return List.of(
              Metric.counter("sediment_records", "Records.", 7).withLabel("outcome", "applied"),
              Metric.counter("sediment_records", "Records.", 1).withLabel("outcome", "a\"\nb"));
        }

        @Override
        public void queryFinished(String route, int status, Duration elapsed) {
          heard.add(route + " " + status);
        }
      };

  @Test
  void statsFollowFlushAndCompaction() {
    writeStar(3);
    write("{'op':'delete','id':'leaf0'}");
    advance("t", 0, 5);
    Client client = serve(store, OPTIONS.withHooks(hooks));
    assertThat(client.get("/v1/stats").text().replace('"', '\''))
        .startsWith(
            "{'entities':3,'relationships':2,'dangling':1,'positions':{'t':{'0':5}},"
                + "'durable_positions':{},'lag':{'t':{'0':12}}");
    assertThat(client.post("/v1/admin/flush").ok().at("/durable_positions/t/0").asInt())
        .isEqualTo(5);
    assertThat(client.get("/v1/stats").ok().at("/storage/runs/0/level").asText()).isEqualTo("0");
    write("{'op':'delete','id':'leaf1'}");
    JsonNode compaction = client.post("/v1/admin/compact").ok();
    assertThat(compaction.get("nodes_merged").asInt()).isEqualTo(2);
    JsonNode storage = client.get("/v1/stats").ok().get("storage");
    assertThat(storage.get("last_compaction")).isEqualTo(compaction);
    assertThat(storage.get("runs").findValuesAsText("level")).containsExactly("1");
  }

  @Test
  void statsAndMetricsShowTheWarningsOfTheStoreAndOfItsWriter() {
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS.withHooks(hooks));
    assertThat(client.get("/v1/stats").text())
        .contains("\"mappings\":{\"line\":{\"applied\":5,\"stale\":2}},")
        .contains("\"records\":{\"applied\":7,\"bad\":1},\"warnings\":[],");
    assertThat(client.metric("sediment_warnings{code=\"commits_failing\"}")).isZero();

    watched.warnings = List.of(new Warning("commits_failing", "Denied."));
    warnings.add(new Warning("field_never_seen", "No \"nmae\"."));
    warnings.add(new Warning("field_never_seen", "No <b>."));
    JsonNode shown = client.get("/v1/stats?counts=false").ok().get("warnings");
    assertThat(shown.findValuesAsText("code"))
        .containsExactly("commits_failing", "field_never_seen", "field_never_seen");
    assertThat(shown.findValuesAsText("detail"))
        .containsExactly("Denied.", "No \"nmae\".", "No <b>.");
    assertThat(client.metric("sediment_warnings{code=\"commits_failing\"}")).isEqualTo(1);
    assertThat(client.metric("sediment_warnings{code=\"field_never_seen\"}")).isEqualTo(2);
    client.get("/health").ok();

    warnings.clear();
    assertThat(client.metric("sediment_warnings{code=\"field_never_seen\"}")).isZero();
  }

  @Test
  void pollingCountsNothing() {
    writeStar(3);
    advance("t", 0, 5);
    store.flush();
    writeStar(3);
    WatchedStore watched = new WatchedStore(store);
    Client client = serve(watched.store, OPTIONS.withHooks(hooks));
    assertThat(client.get("/v1/stats?counts=false").ok().has("entities")).isFalse();
    client.get("/v1/entities/none");
    client.get("/health").ok();
    Map.of(
            "sediment_lag{partition=\"0\",topic=\"t\"}", 12,
            "sediment_durable_position{partition=\"0\",topic=\"t\"}", 5,
            "sediment_records_total{outcome=\"applied\"}", 7,
            "sediment_records_total{outcome=\"a\\\"\\nb\"}", 1,
            "sediment_segments{level=\"0\"}", 2,
            "sediment_segments{level=\"1\"}", 0,
            "sediment_flushes_total", 1,
            "sediment_compaction_seconds_total", 0,
            "sediment_query_seconds_count{route=\"/v1/stats\"}", 1,
            "sediment_queries_total{route=\"/v1/entities/{id}\",status=\"404\"}", 1)
        .forEach(
            (name, value) ->
                assertThat(client.metric(name)).as(name).isEqualTo(value.doubleValue()));
    assertThat(client.metric("sediment_memtable_bytes")).isPositive();
    assertThat(client.metric("sediment_uncompacted_flushes")).isEqualTo(1);
    assertThat(client.metric("sediment_uncommitted_age_seconds")).isPositive();
    assertThat(client.metric("sediment_flush_seconds_total")).isPositive();
    assertThat(client.metric("sediment_checkpoint_age_seconds")).isNotNegative();
    assertThat(heard).containsExactly("/v1/stats 200", "/v1/entities/{id} 404");
    assertThat(watched.counts).hasValue(0);
  }

  @Test
  void healthGivesItsReasonToWhoeverHasTheTokenAndReadsGoOn() {
    Client stranger = serve(store, OPTIONS.withHooks(hooks).withToken("secret"));
    Client client = stranger.with("Authorization", "Bearer secret");
    notReady.set("catching up on payroll-0");
    assertThat(client.get("/health").problem(503, "not_ready")).contains("payroll-0");
    assertThat(stranger.get("/health").problem(503, "not_ready")).doesNotContain("payroll");
    assertThat(client.get("/v1/stats").ok().get("not_ready_reason").asText()).contains("payroll-0");
    assertThat(client.metric("sediment_ready")).isZero();
    writeStar(1);
    client.get("/v1/entities/hub").ok();
    assertThat(client.get("/v1/traverse?from=hub").ids()).containsExactly("leaf0");
    assertThat(client.gremlin("g.V('hub').out()").ids()).containsExactly("leaf0");
    notReady.set(null);
    stranger.get("/health").ok();
  }

  @Test
  void aFollowerReadsTheWritersCommitsAndRefusesMaintenance() {
    try (GraphStore follower = GraphStore.follow(dir.resolve("store"))) {
      Client client = serve(follower, OPTIONS);
      writeStar(1);
      advance("t", 0, 1);
      store.flush();
      client.get("/v1/entities/hub?after=t:0:0&wait_ms=60000").ok();
      assertThat(client.post("/v1/admin/flush").problem(409, "read_only")).contains("flush");
      assertThat(client.post("/v1/admin/compact").problem(409, "read_only")).contains("compact");
      assertThat(client.get("/v1/stats").ok().at("/storage/read_only").asBoolean()).isTrue();
      assertThat(client.get("/metrics").text())
          .contains("sediment_disk_free_bytes")
          .doesNotContain("sediment_uncommitted", "sediment_uncompacted");
      server.close();
    }
  }
}
