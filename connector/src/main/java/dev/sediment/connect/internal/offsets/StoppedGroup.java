package dev.sediment.connect.internal.offsets;

import static dev.sediment.connect.internal.offsets.OffsetEditor.refusal;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;

/**
 * The state of a stopped connector's consumer group when a request to alter its offsets arrived.
 */
final class StoppedGroup {
  /** What came of giving the group its lost offsets back. */
  enum Restored {
    NONE_LOST,
    ALL,
    DENIED
  }

  private final SinkConfig config;
  private final KafkaLogs logs;
  private final StoreName storeName;
  private final Map<TopicPartition, OffsetAndMetadata> committed;

  StoppedGroup(SinkConfig config, KafkaLogs logs) {
    this.config = config;
    this.logs = logs;
    storeName = new StoreName(config);
    committed = KafkaLogs.await(logs.committed());
  }

  /** Returns the partitions that had an offset. */
  Set<TopicPartition> partitions() {
    return committed.keySet();
  }

  /** Goes by the state, because a member that is still joining shows in no list of members. */
  void requireEmpty() {
    GroupState state = KafkaLogs.await(logs.groupState());
    if (state != GroupState.EMPTY && state != GroupState.DEAD) {
      throw refusal(
          ("the consumer group %s is not empty yet (its state is %s), so Connect would fail the"
                  + " request. Nothing was changed; send it again when the group is empty")
              .formatted(config.group(), state));
    }
  }

  /** Refuses unless {@code store.dir} on this worker is the store in use, or no task has run. */
  void requireLocalStoreInUse() {
    if (!GraphStore.exists(config.directory())) {
      Optional<String> used = storeName.signers(committed).stream().findFirst();
      if (used.isPresent()) {
        throw refusal(
            ("this worker has no store in %s, and the connector last wrote the store %s. Let the"
                    + " task start on this worker first, or use store.shared.uri. If that store is"
                    + " gone for good, delete the consumer group %s")
                .formatted(config.directory(), used.get(), config.group()));
      }
    }
    Optional<String> successor = storeName.successor(committed);
    if (successor.isPresent()) {
      throw refusal(
          ("the connector last wrote the store %s, and this worker has %s. Let the task start on"
                  + " this worker first, or use store.shared.uri")
              .formatted(successor.get(), storeName));
    }
  }

  /** Commits the positions that the group lacks, in topics that the connector can still read. */
  Restored restoreFrom(Map<Partition, Position> positions) {
    Predicate<String> subscription = config.subscription();
    Map<TopicPartition, Position> missing = new HashMap<>();
    positions.forEach(
        (partition, position) -> {
          TopicPartition key = new TopicPartition(partition.topic(), partition.number());
          if (subscription.test(key.topic()) && !committed.containsKey(key)) {
            missing.put(key, position);
          }
        });
    Map<TopicPartition, OffsetAndMetadata> lost = new HashMap<>();
    KafkaLogs.await(logs.survey(missing.keySet()))
        .forEach(
            (partition, log) -> {
              Position position = missing.get(partition);
              if (position != null && log.isTopicOf(position)) {
                lost.put(partition, storeName.sign(position.nextOffset()));
              }
            });
    if (lost.isEmpty()) {
      return Restored.NONE_LOST;
    }
    return KafkaLogs.await(logs.commitIfAllowed(lost)) ? Restored.ALL : Restored.DENIED;
  }
}
