package dev.sediment.connect.internal.offsets;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Chooses the offsets that Connect commits to the consumer group: only those that the store has
 * durably committed. No task resumes from the group's offsets. They let Kafka's tools show the lag,
 * and they let a task distinguish a lost store from a new one.
 */
public final class GroupOffsets {
  private final GraphStore store;
  private final StoreName name;
  private Map<TopicPartition, OffsetAndMetadata> consumed = Map.of();
  private Map<TopicPartition, OffsetAndMetadata> report = new HashMap<>();

  public GroupOffsets(SinkConfig config, GraphStore store) {
    this.store = store;
    name = new StoreName(config);
  }

  /** Returns the offsets to commit, none of them beyond what the consumer has read. */
  public Map<TopicPartition, OffsetAndMetadata> report(
      Map<TopicPartition, OffsetAndMetadata> consumed, Assignment assignment) {
    this.consumed = consumed;
    report = new HashMap<>();
    reviseLastReport(assignment);
    return report;
  }

  /**
   * Brings the last report up to date in place. When partitions are revoked, Connect asks for
   * offsets, lets the task flush, and only then reads the answer.
   */
  public void reviseLastReport(Assignment assignment) {
    Map<Partition, Position> durable = store.durablePositions();
    for (Map.Entry<TopicPartition, OffsetAndMetadata> entry : consumed.entrySet()) {
      PartitionCursor cursor = assignment.cursor(entry.getKey());
      if (cursor == null) {
        continue; // At a stop, Connect also names the partitions that the task gave up earlier.
      }
      Position position = cursor.placed() ? durable.get(cursor.partition()) : null;
      if (position == null) {
        // For a partition that is left out, Connect would commit an offset of its own choosing.
        report.clear();
        return;
      }
      // Connect takes the offset of a seek as committed. The metadata makes it commit all the same.
      long offset = Math.min(position.nextOffset(), entry.getValue().offset());
      report.put(entry.getKey(), name.sign(offset));
    }
  }
}
