package dev.sediment.connect.internal.partition;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.jspecify.annotations.Nullable;

/**
 * The partitions that are assigned to a task, each with its {@link PartitionCursor}. It seeks,
 * pauses and resumes Connect's consumer so that the consumer reads from the cursors' offsets.
 */
public final class Assignment {
  /** Without this, an idle task would be called once a minute. It holds for one poll only. */
  private static final long IDLE_POLL_MILLIS = 250;

  private final SinkTaskContext context;
  private final Map<TopicPartition, PartitionCursor> cursors = new LinkedHashMap<>();

  /** Partitions whose consumer is not at the cursor yet, and those of them not told to Connect. */
  private final Set<TopicPartition> seeking = new HashSet<>();

  private final Set<TopicPartition> seeksToSend = new HashSet<>();
  private boolean paused;
  private boolean revoked;
  private long commitRequestedAt = System.nanoTime();

  public Assignment(SinkTaskContext context) {
    this.context = context;
    keepPolling();
  }

  public Collection<PartitionCursor> cursors() {
    return cursors.values();
  }

  public List<PartitionCursor> unplaced() {
    return cursors.values().stream().filter(cursor -> !cursor.placed()).toList();
  }

  public @Nullable PartitionCursor cursor(TopicPartition partition) {
    return cursors.get(partition);
  }

  public void add(Collection<TopicPartition> partitions) {
    partitions.forEach(partition -> cursors.put(partition, new PartitionCursor(partition)));
    // Connect remembers a pause across a rebalance, even one that was lifted in the meantime.
    paused = true;
  }

  public void remove(Collection<TopicPartition> partitions) {
    partitions.forEach(cursors::remove);
    partitions.forEach(seeking::remove);
    partitions.forEach(seeksToSend::remove);
    revoked = true;
  }

  /** Has the next {@link #steer} send the consumer to the cursor, and ignores it until then. */
  public void seek(PartitionCursor cursor) {
    seeking.add(cursor.topicPartition());
    seeksToSend.add(cursor.topicPartition());
  }

  /** Has everything that is not staged read again. */
  public void seekAll() {
    cursors.values().stream().filter(PartitionCursor::placed).forEach(this::seek);
  }

  /**
   * Reads on from the start of the log, after a jump that went further. A consumer with {@code
   * auto.offset.reset=latest} jumps from a gap to the log's end, over records that are still there.
   */
  public void shortenJump(PartitionCursor cursor, long logStart) {
    cursor.shortenJump(logStart);
    seek(cursor);
  }

  /**
   * Notes that Connect has polled, and so has carried out every seek that was sent.
   *
   * <p>It also makes up for a pause or resume that wakes the consumer in the middle of a rebalance.
   * Connect may then leave out {@code open} and {@code close}, or throw away the records of that
   * poll while the consumer moves on, which would pass for a harmless hole in the log.
   */
  public void polled() {
    seeking.retainAll(seeksToSend);
    Set<TopicPartition> assigned = context.assignment();
    if (!assigned.equals(cursors.keySet())) {
      cursors.keySet().retainAll(assigned);
      add(assigned.stream().filter(partition -> !cursors.containsKey(partition)).toList());
    }
    if (revoked) {
      revoked = false;
      seekAll();
    }
  }

  /** Returns whether the records and offsets that Connect passes now follow on from the cursor. */
  public boolean inStep(PartitionCursor cursor) {
    return cursor.placed() && !seeking.contains(cursor.topicPartition());
  }

  /**
   * Sends the seeks, and pauses the consumer while anything waits to be placed or written. A paused
   * consumer still polls, so it stays in its group, and the heap holds one delivery at most.
   *
   * <p>Call this from {@code open} and {@code put} only. After any other callback, records from the
   * old offset may still arrive, or the partition may be gone.
   */
  public void steer() {
    boolean waiting = false;
    for (PartitionCursor cursor : cursors.values()) {
      if (cursor.placed() && seeksToSend.contains(cursor.topicPartition())) {
        context.offset(cursor.topicPartition(), cursor.next());
      }
      waiting |= !cursor.placed() || cursor.hasStaged();
    }
    seeksToSend.clear();
    if (waiting) {
      context.pause(partitions());
    } else if (paused) {
      context.resume(partitions());
    }
    paused = waiting;
    keepPolling();
  }

  /** Asks for {@code preCommit}, the only call that tells of records dropped before the task. */
  public void requestCommitIfDue() {
    long now = System.nanoTime();
    if (now - commitRequestedAt >= TimeUnit.MILLISECONDS.toNanos(IDLE_POLL_MILLIS) / 2) {
      commitRequestedAt = now;
      context.requestCommit();
    }
  }

  public void keepPolling() {
    context.timeout(paused ? IDLE_POLL_MILLIS / 10 : IDLE_POLL_MILLIS);
  }

  private TopicPartition[] partitions() {
    return cursors.keySet().toArray(TopicPartition[]::new);
  }
}
