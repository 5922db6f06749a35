package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.LogStarts;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The check for a connector that skips gaps and has no {@code kafka.bootstrap.servers}. It knows
 * neither end offsets nor topic ids, so it can only warn. It looks up start offsets only if the
 * consumer's {@code auto.offset.reset} would not move it there after a gap.
 */
final class BlindContinuityCheck implements ContinuityCheck {
  private static final Logger LOG = LoggerFactory.getLogger(BlindContinuityCheck.class);
  private static final Duration QUIET = Duration.ofSeconds(2);
  private static final Duration WARNING_INTERVAL = Duration.ofMinutes(1);

  /** How often silent partitions are looked at. The answer may queue behind a waiting fetch. */
  private static final Duration LOOK_WHEN_IDLE = Duration.ofSeconds(1);

  private static final Duration LOOK_WHEN_BUSY = Duration.ofSeconds(10);

  private final GraphService service;
  private final Assignment assignment;
  private final @Nullable LogStarts logStarts;
  private final Map<Partition, Long> warnedAt = new HashMap<>();
  private long lookedAt = System.nanoTime();

  BlindContinuityCheck(GraphService service, Assignment assignment, @Nullable LogStarts logStarts) {
    this.service = service;
    this.assignment = assignment;
    this.logStarts = logStarts;
  }

  @Override
  public void place() {
    List<PartitionCursor> unplaced = assignment.unplaced();
    if (unplaced.isEmpty() || !service.tryRefresh()) {
      return;
    }
    Map<Partition, Position> positions = service.store().positions();
    Optional<Map<TopicPartition, Long>> starts = startsOf(unplaced);
    if (starts.isPresent()) {
      for (PartitionCursor cursor : unplaced) {
        Position stored = positions.get(cursor.partition());
        cursor.place(stored, stored == null ? new Position(0, null) : stored);
        assignment.seek(cursor);
        passExpired(cursor, starts.get());
      }
    }
  }

  @Override
  public boolean verify() {
    List<PartitionCursor> doubted =
        assignment.cursors().stream().filter(PartitionCursor::inDoubt).toList();
    Optional<Map<TopicPartition, Long>> starts =
        startsOf(doubted.stream().filter(cursor -> isLong(cursor.jump())).toList());
    if (starts.isEmpty()) {
      return false;
    }
    for (PartitionCursor cursor : doubted) {
      OffsetRange jump = cursor.jump();
      long start = starts.get().getOrDefault(cursor.topicPartition(), 0L);
      if (jump == null) {
        LOG.warn(
            "Ignoring records of {} below offset {}. If the topic was created again, reset the"
                + " connector's offsets.",
            cursor.partition(),
            cursor.next());
      } else if (jump.from() < start && start < jump.to()) {
        warnOfJump(cursor.partition(), new OffsetRange(jump.from(), start));
        assignment.shortenJump(cursor, start);
      } else {
        warnOfJump(cursor.partition(), jump);
      }
      cursor.clearDoubts();
    }
    return true;
  }

  /** With no end offsets to compare, silence is the only sign of having caught up. */
  @Override
  public void watch(int delivered) {
    Duration interval = delivered == 0 ? LOOK_WHEN_IDLE : LOOK_WHEN_BUSY;
    if (System.nanoTime() - lookedAt > interval.toNanos()) {
      List<PartitionCursor> silent =
          assignment.cursors().stream().filter(cursor -> isSilent(cursor, LOOK_WHEN_IDLE)).toList();
      startsOf(silent).ifPresent(starts -> silent.forEach(cursor -> passExpired(cursor, starts)));
      lookedAt = System.nanoTime();
    }
    if (delivered == 0
        && !assignment.cursors().isEmpty()
        && assignment.cursors().stream().allMatch(cursor -> isSilent(cursor, QUIET))) {
      service.catchUp().aimAt(Map.of());
    }
  }

  @Override
  public void close() {}

  /** Returns where the logs start, as far as that matters, or nothing if it is not known yet. */
  private Optional<Map<TopicPartition, Long>> startsOf(List<PartitionCursor> cursors) {
    return logStarts == null || cursors.isEmpty()
        ? Optional.of(Map.of())
        : logStarts.of(cursors.stream().map(PartitionCursor::topicPartition).toList());
  }

  private void passExpired(PartitionCursor cursor, Map<TopicPartition, Long> starts) {
    long start = starts.getOrDefault(cursor.topicPartition(), 0L);
    if (cursor.next() < start) {
      warnOfJump(cursor.partition(), new OffsetRange(cursor.next(), start));
      cursor.advanceTo(start);
      assignment.seek(cursor);
    }
  }

  private static boolean isSilent(PartitionCursor cursor, Duration duration) {
    return cursor.placed() && !cursor.hasStaged() && cursor.idle().compareTo(duration) > 0;
  }

  /** A jump over one offset is most likely a marker, and cannot pass both a gap and a record. */
  private static boolean isLong(@Nullable OffsetRange jump) {
    return jump != null && jump.to() - jump.from() > 1;
  }

  /** A jump from 0 is most likely a new connector on an old topic. */
  private void warnOfJump(Partition partition, OffsetRange jump) {
    long now = System.nanoTime();
    Long last = warnedAt.get(partition);
    if (jump.from() > 0
        && isLong(jump)
        && (last == null || now - last > WARNING_INTERVAL.toNanos())) {
      warnedAt.put(partition, now);
      LOG.warn(
          "Possible gap in {}: offsets {} to {} did not reach the task. Without"
              + " kafka.bootstrap.servers the task cannot tell whether those records expired"
              + " or the offsets never had any.",
          partition,
          jump.from(),
          jump.to() - 1);
    }
  }
}
