package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.stack.Ports;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.WorkerInsides;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.model.Partition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What Connect does to a running connector, and what an operator sees of it. */
class LifecycleIT {

  @Test
  void nothingIsLostInAPauseStopRestartRebalanceOrNewConfigUnderLoad() {
    Churn churn = new Churn(4);
    try (Sink sink = new Sink(churn.topic)) {
      sink.set("memtable.flush.bytes", "65536")
          .set("compaction.segment.threshold", "2")
          .set("consumer.override.max.poll.records", "50")
          .start();
      List<Runnable> disturbances =
          List.of(
              sink::pause,
              sink::stop,
              sink::restart,
              () -> sink.set("index.properties", "p1").reconfigure(),
              () -> joinAndLeave(sink.group(), churn.topic));
      for (Runnable disturbance : disturbances) {
        churn.send(3000);
        await()
            .pollInterval(Duration.ofMillis(5))
            .until(
                () -> {
                  churn.send(50);
                  return sink.query.stats().requiredAt("/storage/compacting").asBoolean();
                });
        disturbance.run();
        sink.resume();
        churn.assertServedBy(sink.query);
      }
      sink.stop();
      assertThat(StoreTools.check(sink.store).problems()).isEmpty();
      try (GraphStore store = GraphStore.follow(sink.store)) {
        assertThat(churn.assertCommittedIn(store)).isEqualTo(churn.sent());
      }
    }
  }

  @Test
  void aStoppedTaskFreesEverythingAndTheNextOneWaitsForTheLock() throws Exception {
    String topic = newTopic("stop", 1);
    fill(topic, 0, ids("a", 0, 10));
    // Tasks that failed in earlier tests may still be answering queries.
    List<String> earlier = threads(SharedBroker.worker(), List.of()).lines().toList();
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      assertThat(sink.ids()).hasSize(10);
      assertThat(threads(sink.worker, earlier)).contains("sediment");
      Path maps = Path.of("/proc", Long.toString(sink.worker.pid()), "maps");
      if (Files.exists(maps)) {
        assertThat(Files.readString(maps)).contains(sink.store.toString());
      }
      sink.stop();

      assertThat(Ports.isFree(sink.query.port())).isTrue();
      if (Files.exists(maps)) {
        assertThat(Files.readString(maps)).doesNotContain(sink.store.toString());
      }
      await()
          .untilAsserted(
              () ->
                  assertThat(threads(sink.worker, earlier))
                      .doesNotContain("sediment", "| adminclient-"));
      fill(topic, 0, ids("a", 10, 20));
      try (GraphStore holder = GraphStore.open(sink.store)) {
        sink.resume();
        await().during(Duration.ofSeconds(2)).until(() -> Ports.isFree(sink.query.port()));
        assertThat(holder.positions().get(new Partition(topic, 0)).nextOffset()).isEqualTo(10);
      }
      sink.query.awaitReady();
      assertThat(sink.ids()).hasSize(20);
    }
  }

  @Test
  void twoConnectorsShareAWorkerButNeitherFolderNorPort() {
    String first = newTopic("first", 1);
    String second = newTopic("second", 1);
    fill(first, 0, List.of("a"));
    fill(second, 0, List.of("b"));
    try (Sink one = new Sink(first).start();
        Sink two = new Sink(second).start();
        Sink sameFolder = new Sink(second).set("store.dir", one.store + "/.").submit();
        Sink samePort = new Sink(second).set("query.port", "" + one.query.port()).submit()) {
      assertThat(sameFolder.awaitFailure()).contains(one.store.toString(), one.name, "store.dir");
      assertThat(samePort.awaitFailure())
          .contains("port " + one.query.port(), one.name, "query.port");
      assertThat(one.ids()).containsExactly("a");
      assertThat(two.ids()).containsExactly("b");
    }
  }

  @Test
  void healthWaitsForTheBacklogWhileReadsAndMetricsAreAnswered() throws Exception {
    String topic = newTopic("health", 1);
    fill(topic, 0, ids("a", 0, 10));
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      sink.stop();
      fill(topic, 0, ids("a", 10, 30));
      try (var rival = Topics.member(sink.group(), topic)) {
        sink.resume();
        await()
            .until(
                () -> sink.query.send("GET", "/health", null).body().contains("20 offsets left"));
        assertThat(sink.query.send("GET", "/health", null).status()).isEqualTo(503);
        assertThat(sink.ids()).hasSize(10);
        rival.unsubscribe();
      }
      sink.query.awaitReady();
      assertThat(sink.ids()).hasSize(30);

      sink.awaitCommitted(topic).query.compact();
      sink.pause();
      fill(topic, 0, ids("a", 30, 37));
      await()
          .untilAsserted(
              () ->
                  assertThat(sink.query.send("GET", "/metrics", null).body())
                      .containsPattern("sediment_\\w*lag\\w*\\{.*" + topic + ".*} 7"));
      sink.awaitJmx(
          jmx -> {
            assertThat(jmx)
                .containsEntry("lag", "7")
                .containsEntry("records-applied-total", "20")
                .containsEntry("segments-level-0", "0")
                .containsKey("memtable-bytes");
            for (String positive :
                List.of(
                    "checkpoint-age-ms",
                    "segments-level-1",
                    "flush-total",
                    "compaction-total",
                    "query-total")) {
              assertThat(Long.parseLong(jmx.get(positive))).as(positive).isPositive();
            }
          });
    }
  }

  @Test
  void validationNamesEachBadFieldAndHidesSecrets() {
    Sink sink = new Sink("any").unset("store.dir").unset("kafka.bootstrap.servers");
    sink.set("name", sink.name)
        .set("offset.gap.policy", "ignore")
        .set("query.port", "70000")
        .set("kafka.security.protocol", "CARRIER_PIGEON")
        .set("mappings", "order")
        .set("mappings.order.topic", "any")
        .set("mappings.order.type", "order")
        .set("mappings.order.id", "order:{id")
        .set("kafka.ssl.key.password", "top-secret")
        .set("query.token", "top-secret with a blank");
    String route = "/connector-plugins/GraphSinkConnector/config/validate";
    var response = sink.worker.rest().send("PUT", route, sink.settings).requireOk();

    Map<String, JsonNode> bad = new HashMap<>();
    for (JsonNode field : response.json().get("configs")) {
      if (!field.at("/value/errors").isEmpty()) {
        bad.put(field.at("/value/name").asText(), field);
      }
    }
    assertThat(bad)
        .containsOnlyKeys(
            "store.dir",
            "kafka.bootstrap.servers",
            "offset.gap.policy",
            "query.port",
            "kafka.security.protocol",
            "mappings.order.id",
            "query.token");
    JsonNode policy = bad.get("offset.gap.policy");
    assertThat(policy.at("/value/recommended_values")).hasToString("[\"fail\",\"skip\"]");
    assertThat(policy.at("/definition/group").asText()).isEqualTo("Kafka");
    assertThat(policy.at("/definition/documentation").asText()).contains("no longer holds");
    assertThat(response.body()).doesNotContain("top-secret");
  }

  @Test
  void aConverterThatReplacesNullsGetsAWarning() {
    try (Sink sink = new Sink(newTopic("nulls", 1))) {
      sink.set("key.converter", "org.apache.kafka.connect.json.JsonConverter")
          .set("key.converter.replace.null.with.default", "false")
          .set("value.converter", "org.apache.kafka.connect.json.JsonConverter")
          .start();
      assertThat(sink.log())
          .contains("does not set value.converter.replace.null.with.default=false")
          .doesNotContain("does not set key.converter");
    }
  }

  /** Returns the names of a worker's threads, one a line, less one for each of the earlier ones. */
  private static String threads(Worker worker, List<String> earlier) throws Exception {
    List<String> names =
        new ArrayList<>(WorkerInsides.of(worker).getProperty("threads").lines().toList());
    earlier.forEach(names::remove);
    return String.join("\n", names);
  }

  /** Takes partitions from the task for a moment, as a second task would. */
  private static void joinAndLeave(String group, String topic) {
    Topics.member(group, topic).close();
  }
}
