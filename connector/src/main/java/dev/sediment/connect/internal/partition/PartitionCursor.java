package dev.sediment.connect.internal.partition;

import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A task's offset in one partition, and the records that it has read there but not yet written.
 *
 * <p>A new cursor is <i>unplaced</i>: it has no start offset, and accepts no records until {@link
 * #place} sets one. From then on, the store's offset is {@link #written}, the consumer's is {@link
 * #next}, and the staged records are exactly those in between. Only the task's thread uses it.
 */
public final class PartitionCursor {
  private static final long UNPLACED = -1;

  private final TopicPartition topicPartition;
  private final Partition partition;
  private final List<StagedRecord> staged = new ArrayList<>();
  private @Nullable Position written;
  private @Nullable String topicId;
  private long next = UNPLACED;
  private long movedAt = System.nanoTime();
  private @Nullable OffsetRange jump;
  private int stagedBeforeJump;
  private boolean wentBack;

  PartitionCursor(TopicPartition topicPartition) {
    this.topicPartition = topicPartition;
    this.partition = partitionOf(topicPartition);
  }

  public static Partition partitionOf(TopicPartition partition) {
    return new Partition(partition.topic(), partition.partition());
  }

  public TopicPartition topicPartition() {
    return topicPartition;
  }

  public Partition partition() {
    return partition;
  }

  public boolean placed() {
    return next != UNPLACED;
  }

  /** Returns the offset of the first record that is neither written nor staged. */
  public long next() {
    return next;
  }

  /** Returns what the store must hold for the staged changes to follow on. */
  public @Nullable Position written() {
    return written;
  }

  /** Returns what the store will hold once the staged changes are written. */
  public Position position() {
    return new Position(next, topicId);
  }

  /** Returns how long the cursor has stood where it is. */
  public Duration idle() {
    return Duration.ofNanos(System.nanoTime() - movedAt);
  }

  public void place(@Nullable Position stored, Position start) {
    written = stored;
    topicId = start.topicId();
    next = start.nextOffset();
    movedAt = System.nanoTime();
  }

  /** Drops all that is staged. The cursor must be placed again. */
  public void unplace() {
    next = UNPLACED;
    movedAt = System.nanoTime();
    staged.clear();
    clearDoubts();
  }

  /**
   * Notes where a delivery begins. A consumer whose offset is out of range silently moves to
   * wherever its {@code auto.offset.reset} says, and that can show only between two deliveries.
   */
  public void arriveAt(long offset) {
    if (offset > next) {
      if (jump == null) {
        stagedBeforeJump = staged.size();
      }
      jump = new OffsetRange(jump == null ? next : jump.from(), offset);
    }
    wentBack |= offset < next;
    movedAt = System.nanoTime();
  }

  /** Returns offsets that were passed over, by a lost record or by an innocent hole in the log. */
  public @Nullable OffsetRange jump() {
    return jump;
  }

  /** Drops what was staged since the jump, and goes on from an offset inside it. */
  void shortenJump(long offset) {
    staged.subList(stagedBeforeJump, staged.size()).clear();
    advanceTo(offset);
  }

  /** Returns whether the consumer did something that only the log's bounds can explain. */
  public boolean inDoubt() {
    return jump != null || wentBack;
  }

  public void clearDoubts() {
    jump = null;
    wentBack = false;
  }

  public void stage(long offset, StagedRecord record) {
    staged.add(record);
    next = offset + 1;
  }

  /** Moves past offsets that hold nothing to apply. */
  public void advanceTo(long offset) {
    next = offset;
    movedAt = System.nanoTime();
  }

  public boolean hasStaged() {
    return placed()
        && (written == null
            || written.nextOffset() != next
            || !Objects.equals(written.topicId(), topicId));
  }

  List<StagedRecord> staged() {
    return staged;
  }

  boolean hasRows() {
    return staged.stream().anyMatch(record -> !record.decoded().rows().isEmpty());
  }

  void markWritten() {
    written = position();
    staged.clear();
  }
}
