package dev.sediment.query.http;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * Bounds the heap that pins and cursors keep from being freed. A snapshot costs nothing when it is
 * taken, but once its MemTable is flushed, it alone holds that memory. So this cannot be decided on
 * admission: it is checked as the store moves on.
 */
final class Retention {
  private final Pins pins;
  private final Cursors cursors;
  private final MemTables memTables;
  private final long limit;
  private volatile long retainedBytes;

  Retention(Pins pins, Cursors cursors, MemTables memTables, long limit) {
    this.memTables = memTables;
    this.pins = pins;
    this.cursors = cursors;
    this.limit = limit;
  }

  /**
   * Releases what has expired, then keeps holds from the most wanted down while their MemTables
   * fit. The first always fits, so that a lone client can finish whatever the MemTable's size.
   */
  void enforce() {
    pins.releaseExpired();
    cursors.releaseExpired();
    List<Hold> wanted = new ArrayList<>(pins.all());
    wanted.addAll(cursors.inUse());
    List<Hold> holds = latestFirst(wanted);
    holds.addAll(latestFirst(cursors.spare()));

    Set<Long> kept = new HashSet<>();
    long total = 0;
    for (Hold hold : holds) {
      MemTables.Span span = hold.lease().memTables();
      long more = 0;
      for (long number = span.first(); number <= span.last(); number++) {
        more += kept.contains(number) ? 0 : memTables.retainedBytes(number);
      }
      if (more == 0 || total == 0 || total + more <= limit) {
        LongStream.rangeClosed(span.first(), span.last()).forEach(kept::add);
        total += more;
      } else if (!pins.release(hold.id())) {
        cursors.release(hold.id());
      }
    }
    retainedBytes = total;
    memTables.forgetBefore(kept.stream().min(Long::compare).orElse(Long.MAX_VALUE));
  }

  long retainedBytes() {
    return retainedBytes;
  }

  /** Sorts on a copy of each time, since requests change them meanwhile. */
  private static List<Hold> latestFirst(List<Hold> holds) {
    record Aged(Hold hold, long idleNanos) {}
    long now = System.nanoTime();
    return holds.stream()
        .map(hold -> new Aged(hold, now - hold.usedAt()))
        .sorted(Comparator.comparingLong(Aged::idleNanos))
        .map(Aged::hold)
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
