package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.event;
import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static dev.sediment.integration.support.SharedBroker.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Each warning reaches {@code /v1/stats}, the metrics, JMX and the log, and ends as documented. */
class WarningsIT {
  private final String topic = newTopic("warnings", 1);

  @Test
  void aFieldThatNoRecordHasIsNamedUntilOneHasIt() throws Exception {
    fill(topic, 0, ids("a", 0, 1000));
    send(topic, "bad", "{not JSON");
    try (Sink sink = mapped().set("errors.tolerance", "all")) {
      sink.set("mappings.thing.name", "{title?}").start();

      await().untilAsserted(() -> assertThat(sink.records("bad")).isEqualTo(1));
      assertThat(sink.query.stats().get("records"))
          .hasToString(
              "{\"applied\":1000,\"bad\":1,\"duplicate\":0,\"ignored\":0,\"skipped\":0,\"stale\":0}");
      assertThat(sink.query.stats().at("/mappings/thing"))
          .hasToString("{\"applied\":1000,\"bad\":1,\"ignored\":0,\"skipped\":0,\"stale\":0}");
      sink.awaitJmx(jmx -> assertThat(jmx).containsEntry("mapping-records-applied-total", "1000"));
      assertRaised(sink, "field_never_seen", "title");

      send(topic, "b", "{\"id\":\"b\",\"title\":null}");
      sink.query.awaitCaughtUp(topic);
      assertNone(sink);
    }
  }

  @Test
  void changedMappingsAreReportedFromAnyCacheUntilTheOffsetsAreReset() throws Exception {
    fill(topic, 0, ids("a", 0, 5));
    try (Sink sink = mapped().shareFolder().start().awaitCommitted(topic)) {
      sink.set("index.properties", "p").set("mappings.thing.id", " thing:{id} ").reconfigure();
      sink.query.awaitReady();
      assertNone(sink);

      sink.set("mappings.thing.type", "item").reconfigure();
      fill(topic, 0, ids("a", 5, 10));
      sink.awaitCommitted(topic);
      assertRaised(sink, "mappings_changed", "\"thing\" changed");

      // To the store, an empty cache is another worker.
      sink.set("store.dir", sink.store.resolveSibling("elsewhere").toString()).reconfigure();
      sink.query.awaitReady();
      assertThat(sink.warnings()).containsOnlyKeys("mappings_changed");

      sink.stop();
      sink.resetOffsets().requireOk();
      sink.resume().query.awaitReady();
      assertNone(sink);
      assertThat(sink.query.list("/v1/entities?type=item")).hasSize(10);
    }
  }

  @Test
  void aStoreWithoutARecordAdoptsTheMappingsThoughNoRecordArrives() {
    fill(topic, 0, ids("a", 0, 1));
    try (Sink sink = mapped()) {
      try (GraphStore older = GraphStore.open(sink.store)) {
        older.write(
            WriteBatch.builder()
                .upsert(Entity.of("thing:a0", "thing"))
                .position(topic, 0, 1)
                .build());
      }
      assertThat(sink.start().warnings()).isEmpty();

      sink.set("mappings.thing.type", "item").reconfigure().query.awaitReady();
      assertThat(sink.warnings()).containsOnlyKeys("mappings_changed");
      sink.set("mappings.thing.type", "thing").reconfigure().query.awaitReady();
      assertThat(sink.warnings()).isEmpty();
    }
  }

  @Test
  void mappingsThatNeverMadeAnythingAreForgotten() {
    fill(topic, 0, ids("a", 0, 5));
    try (Sink sink = mapped().set("mappings.thing.id", "thing:{misspelt}").submit()) {
      assertThat(sink.awaitFailure()).contains("misspelt");

      sink.set("mappings.thing.id", "thing:{id}").reconfigure().query.awaitReady();
      assertThat(sink.ids()).hasSize(5);
      assertThat(sink.warnings()).isEmpty();
    }
  }

  /** Every write to a shared folder begins in its {@code .tmp}, and no list looks there. */
  @Test
  void commitsThatFailWhileListsSucceedAreReportedUntilTheNextCommit() throws Exception {
    fill(topic, 0, ids("a", 0, 5));
    try (Sink sink = new Sink(topic).shareFolder()) {
      sink.set("store.shared.refresh.interval.ms", "20").start().awaitCommitted(topic);
      Path scratch = sink.sharedFolder().resolve(".tmp");
      Files.move(scratch, sink.store.resolveSibling("scratch"));
      Files.createFile(scratch);
      send(topic, "b", event("b"));

      await().until(() -> !sink.warnings().isEmpty());
      await()
          .during(Duration.ofSeconds(1))
          .pollInterval(Duration.ofMillis(10))
          .failFast(() -> assertThat(sink.warnings()).containsOnlyKeys("commits_failing"))
          .until(() -> sink.committed().containsValue(5L));
      assertRaised(sink, "commits_failing", scratch.toString());
      assertThat(sink.ids()).hasSize(6);

      Files.delete(scratch);
      sink.awaitCommitted(topic);
      assertNone(sink);
    }
  }

  private Sink mapped() {
    return new Sink(topic)
        .set("mappings", "thing")
        .set("mappings.thing.topic", topic)
        .set("mappings.thing.type", "thing")
        .set("mappings.thing.id", "thing:{id}");
  }

  private static void assertRaised(Sink sink, String code, String detail) {
    assertThat(sink.warnings()).containsOnlyKeys(code);
    assertThat(sink.warnings().get(code)).contains(detail);
    assertThat(sink.metric("sediment_warnings{code=\"" + code + "\"}")).isEqualTo(1);
    assertThat(sink.log().lines().filter(line -> line.contains(code)))
        .singleElement()
        .asString()
        .contains("WARN", detail);
    sink.awaitJmx(
        jmx ->
            assertThat(jmx)
                .containsEntry("warnings", "1")
                .containsEntry("warnings-" + code.replace('_', '-'), "1"));
  }

  private static void assertNone(Sink sink) {
    assertThat(sink.warnings()).isEmpty();
    sink.awaitJmx(jmx -> assertThat(jmx).containsEntry("warnings", "0"));
  }
}
