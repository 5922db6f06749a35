package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.admin;
import static dev.sediment.integration.support.SharedBroker.join;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.SharedBroker;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The store's positions lead, and the consumer group's offsets follow them. */
class PositionsIT {

  @Test
  void aQuietTopicIsFlushedAndItsLagReachesZeroAfterDroppedRecords() {
    String topic = newTopic("quiet", 1);
    try (Sink sink = new Sink(topic)) {
      sink.set("value.converter", "org.apache.kafka.connect.json.JsonConverter")
          .set("value.converter.schemas.enable", "false")
          .set("errors.tolerance", "all")
          .set("transforms", "drop")
          .set("transforms.drop.type", "org.apache.kafka.connect.transforms.Filter")
          .set("transforms.drop.predicate", "tombstone")
          .set("predicates", "tombstone")
          .set(
              "predicates.tombstone.type",
              "org.apache.kafka.connect.transforms.predicates.RecordIsTombstone")
          .start();
      fill(topic, 0, ids("a", 0, 5));
      sink.awaitCommitted(topic);
      SharedBroker.send(topic, "a0", null);
      sink.awaitCommitted(topic);
      SharedBroker.send(topic, "a1", "{not JSON");
      sink.awaitCommitted(topic);

      assertThat(sink.durableIds()).containsExactlyInAnyOrderElementsOf(ids("a", 0, 5));
      assertThat(sink.query.stats().at("/durable_positions/" + topic + "/0").asLong()).isEqualTo(7);
    }
  }

  @Test
  void theGroupGetsOnlyDurableOffsetsAndAStopFlushes() {
    String topic = newTopic("durable", 1);
    TopicPartition partition = new TopicPartition(topic, 0);
    fill(topic, 0, ids("a", 0, 5));
    try (Sink sink = new Sink(topic).set("memtable.flush.interval.ms", "3600000").start()) {
      sink.query.flush();
      sink.awaitCommitted(topic);
      fill(topic, 0, ids("a", 5, 9));
      sink.query.awaitCaughtUp(topic);
      await().during(Duration.ofSeconds(1)).until(() -> sink.committed().get(partition) == 5);

      sink.stop();
      assertThat(sink.durableIds()).hasSize(9);
      assertThat(sink.committed()).containsEntry(partition, 9L);

      // The group is behind after a crash between the two commits, or after Kafka's own tools.
      var behind = Map.of(partition, new OffsetAndMetadata(2));
      join(admin().alterConsumerGroupOffsets(sink.group(), behind).all());
      sink.resume().awaitCommitted(topic);
      assertThat(sink.records("applied")).isZero();
      assertThat(sink.log()).contains("Ignoring the group's offset 2 of");
    }
  }

  @Test
  void anEmptyOrRestoredStoreReplaysFromItsOwnPosition() throws IOException {
    String topic = newTopic("restore", 1);
    fill(topic, 0, ids("a", 0, 10));
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      Path backup = sink.store.resolveSibling("backup");
      StoreTools.backup(sink.store, backup);
      fill(topic, 0, ids("a", 10, 25));
      sink.awaitCommitted(topic).stop();

      sink.loseStore();
      sink.resume().query.awaitReady();
      assertThat(sink.ids()).hasSize(25);
      await().until(() -> sink.records("applied") == 25);
      sink.stop();

      sink.loseStore();
      StoreTools.restore(backup, sink.store);
      sink.resume().query.awaitReady();
      assertThat(sink.ids()).hasSize(25);
      await().until(() -> sink.records("applied") == 15);
    }
  }

  @Test
  void aStoreThatMovesToASharedLocationTakesItsPositionsAlong() {
    String topic = newTopic("share", 1);
    fill(topic, 0, ids("a", 0, 10));
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      sink.stop();
      Path shared = sink.store.resolveSibling("shared");
      StoreTools.share(sink.store, SharedLocation.inFolder(shared));
      fill(topic, 0, ids("a", 10, 13));
      sink.set("store.shared.uri", shared.toUri().toString())
          .set("store.dir", sink.store.resolveSibling("cache").toString())
          .submit();

      assertThat(sink.resume().awaitCommitted(topic).ids()).hasSize(13);
      assertThat(sink.records("applied")).isEqualTo(3);
    }
  }

  @Test
  void positionsAreKeptPerOriginalPartitionAsTopicsAndPartitionsAppear() {
    String family = SharedBroker.uniqueName("family") + "x";
    String first = newTopic(family, 1);
    fill(first, 0, ids("a", 0, 7));
    try (Sink sink = new Sink(first)) {
      sink.unset("topics")
          .set("topics.regex", family + ".*")
          .set("consumer.override.metadata.max.age.ms", "300")
          .set("transforms", "rename")
          .set("transforms.rename.type", "org.apache.kafka.connect.transforms.RegexRouter")
          .set("transforms.rename.regex", ".*")
          .set("transforms.rename.replacement", "renamed")
          .start();
      assertThat(sink.ids()).hasSize(7);

      join(admin().createPartitions(Map.of(first, NewPartitions.increaseTo(2))).all());
      String second = newTopic(family, 1);
      try (var producer = SharedBroker.newProducer(Map.of())) {
        fill(producer, first, 1, ids("b", 0, 3));
      }
      fill(second, 0, ids("c", 0, 2));
      sink.awaitCommitted(first).awaitCommitted(second);

      var positions = sink.query.stats().get("positions");
      assertThat(positions.fieldNames()).toIterable().containsExactlyInAnyOrder(first, second);
      assertThat(positions.get(first)).hasToString("{\"0\":7,\"1\":3}");
      assertThat(positions.get(second)).hasToString("{\"0\":2}");
      assertThat(sink.ids()).hasSize(12);
      assertThat(sink.records("applied")).isEqualTo(12);
    }
  }
}
