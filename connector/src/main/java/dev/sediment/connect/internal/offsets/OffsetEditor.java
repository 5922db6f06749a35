package dev.sediment.connect.internal.offsets;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.service.MappingsRecord;
import dev.sediment.connect.internal.service.OpenStore;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Applies a request of Connect's offsets API to the store, or rejects it. It runs while the
 * connector is stopped, on the leader of the Connect cluster.
 *
 * <p>Connect alters the group's offsets afterwards, and does not tell the connector if that fails.
 * So this class rejects any request that would fail there, before it changes the store.
 */
public final class OffsetEditor {
  private final SinkConfig config;
  private final Map<TopicPartition, Long> offsets;
  private final @Nullable KafkaLogs logs;
  private final @Nullable StoppedGroup group;

  private OffsetEditor(
      SinkConfig config, Map<TopicPartition, Long> offsets, @Nullable KafkaLogs logs) {
    this.config = config;
    this.offsets = offsets;
    this.logs = logs;
    group = logs == null ? null : new StoppedGroup(config, logs);
  }

  /** Makes the change durable. A null offset makes the store forget the partition. */
  public static void alter(SinkConfig config, Map<TopicPartition, Long> offsets) {
    try (KafkaLogs logs = config.hasKafkaClient() ? new KafkaLogs(config) : null) {
      new OffsetEditor(config, offsets, logs).apply();
    } catch (StoreException e) {
      throw new ConnectException("Cannot change the offsets: " + e.getMessage(), e);
    }
  }

  static ConnectException refusal(String reason) {
    return new ConnectException("Cannot change the offsets: " + reason + ".");
  }

  private void apply() {
    if (group != null) {
      group.requireEmpty();
      if (config.sharedUri() == null) {
        group.requireLocalStoreInUse();
      }
    }
    // Connect passes a reset as null offsets for whatever the group has committed.
    boolean looksLikeReset =
        offsets.isEmpty()
            || (group != null
                && group.partitions().equals(offsets.keySet())
                && offsets.values().stream().allMatch(Objects::isNull));
    Map<Partition, Optional<Position>> changes = looksLikeReset ? new HashMap<>() : requested();
    try (OpenStore open = OpenStore.briefly(config)) {
      GraphStore store = open.store();
      if (group != null) {
        group.requireEmpty(); // Opening a store can take long enough for a resume.
        if (!offsets.isEmpty()) {
          restoreGroup(group, store, looksLikeReset);
        }
      }
      if (looksLikeReset) {
        // The request leaves out deleted topics, the very ones whose positions must go.
        store.positions().keySet().forEach(partition -> changes.put(partition, Optional.empty()));
      }
      commit(store, changes);
    }
  }

  /**
   * Gives the group back the offsets that have expired. Without them a reset cannot be told from a
   * request for the remaining partitions, and Connect fails on a group that is gone.
   */
  private void restoreGroup(StoppedGroup group, GraphStore store, boolean looksLikeReset) {
    StoppedGroup.Restored restored = group.restoreFrom(store.positions());
    if (restored == StoppedGroup.Restored.ALL && looksLikeReset) {
      throw refusal(
          "the group had lost some of its offsets, so this request could mean either a"
              + " reset or only the partitions that were left. The connector has restored"
              + " them from the store; send it again");
    } else if (restored == StoppedGroup.Restored.DENIED
        && (looksLikeReset
            || (group.partitions().isEmpty()
                && offsets.values().stream().anyMatch(Objects::isNull)))) {
      throw refusal(
          "the group has lost offsets that the store has, and the client of the kafka.*"
              + " settings is not authorised to restore them. Grant it Read on the group, or"
              + " give each partition an offset that is not null");
    }
  }

  private Map<Partition, Optional<Position>> requested() {
    Map<TopicPartition, LogState> states =
        logs == null ? Map.of() : KafkaLogs.await(logs.survey(offsets.keySet()));
    Map<Partition, Optional<Position>> changes = new HashMap<>();
    offsets.forEach(
        (partition, offset) -> {
          LogState log = states.get(partition);
          if (logs != null && log == null) {
            throw refusal("there is no partition " + partition);
          }
          changes.put(
              PartitionCursor.partitionOf(partition),
              Optional.ofNullable(offset).map(next -> position(partition, next, log)));
        });
    return changes;
  }

  private Position position(TopicPartition partition, long offset, @Nullable LogState log) {
    if (offset < 0) {
      throw refusal("offset " + offset + " of " + partition + " is negative");
    }
    if (log == null) {
      return new Position(offset, null);
    }
    if (offset > log.end() || (offset < log.start() && !config.skipsGaps())) {
      throw refusal(
          "offset %s is outside %s, which can be read from offsets %s to %s"
              .formatted(offset, partition, log.start(), log.end()));
    }
    return new Position(offset, log.topicId());
  }

  private static void commit(GraphStore store, Map<Partition, Optional<Position>> changes) {
    WriteBatch.Builder batch = WriteBatch.builder();
    changes.forEach((partition, position) -> batch.position(partition, position.orElse(null)));
    if (changes.keySet().containsAll(store.positions().keySet())
        && changes.values().stream().allMatch(Optional::isEmpty)) {
      MappingsRecord.forgetIn(batch);
    }
    store.write(batch.build());
    if (!store.flush(Duration.ofSeconds(30))) {
      throw new ConnectException(
          "The store did not confirm the change of offsets in time. Send the request again.");
    }
  }
}
