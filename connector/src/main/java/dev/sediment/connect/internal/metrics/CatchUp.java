package dev.sediment.connect.internal.metrics;

import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far the store is from the ends of its topics: now, and as they stood at start. */
public final class CatchUp {
  private final GraphStore store;
  private final Map<Partition, Long> ends = new ConcurrentHashMap<>();
  private final Map<Partition, OffsetRange> onlyAborted = new ConcurrentHashMap<>();
  private volatile @Nullable Map<TopicPartition, LogState> goal;
  private volatile long endReportedAt = System.nanoTime();

  public CatchUp(GraphStore store) {
    this.store = store;
  }

  /** Sets what the store must reach to be whole: all partitions, whichever worker reads them. */
  public void aimAt(Map<TopicPartition, LogState> logs) {
    goal = logs;
  }

  public void reportEnd(Partition partition, long end) {
    ends.put(partition, end);
    endReportedAt = System.nanoTime();
  }

  /** Notes offsets that hold no committed record, though the position cannot pass them. */
  public void reportOnlyAborted(Partition partition, long from, long to) {
    onlyAborted.put(partition, new OffsetRange(from, to));
  }

  public void forget(Collection<TopicPartition> partitions) {
    partitions.forEach(partition -> ends.remove(PartitionCursor.partitionOf(partition)));
  }

  /** Returns the offsets left to read in each partition of this worker's tasks. */
  Map<Partition, Long> lag() {
    Map<Partition, Position> positions = store.positions();
    Map<Partition, Long> lag = new TreeMap<>();
    ends.forEach(
        (partition, end) ->
            lag.put(partition, Math.max(0, end - reached(partition, positions.get(partition)))));
    return lag;
  }

  /** Returns the time since a task last reported a partition's end, or else since the start. */
  Duration lagAge() {
    return Duration.ofNanos(System.nanoTime() - endReportedAt);
  }

  /** Says what the store still lacks. Once that is nothing, it stays so. */
  Optional<String> shortfall() {
    Map<TopicPartition, LogState> logs = goal;
    if (logs == null) {
      return Optional.of("catching up: it is not yet known where the topics end");
    }
    Map<Partition, Position> positions = store.positions();
    long offsets = 0;
    int partitions = 0;
    for (Map.Entry<TopicPartition, LogState> entry : logs.entrySet()) {
      Partition partition = PartitionCursor.partitionOf(entry.getKey());
      Position position = positions.get(partition);
      LogState log = entry.getValue();
      long reached = position == null || log.isTopicOf(position) ? reached(partition, position) : 0;
      if (reached < log.readableEnd()) {
        offsets += log.readableEnd() - reached;
        partitions++;
      }
    }
    if (partitions == 0) {
      goal = Map.of();
      return Optional.empty();
    }
    return Optional.of(
        "catching up: %s offsets left in %s partitions".formatted(offsets, partitions));
  }

  private long reached(Partition partition, @Nullable Position position) {
    long next = position == null ? 0 : position.nextOffset();
    OffsetRange aborted = onlyAborted.get(partition);
    return aborted != null && next >= aborted.from() ? Math.max(next, aborted.to()) : next;
  }
}
