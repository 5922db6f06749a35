package dev.sediment.query.http.internal.reads;

import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.Deadline;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The snapshots that queries are reading now. Releasing one stops its query. */
final class RunningReads {
  private record Read(SharedSnapshot shared, Deadline deadline, long startedNanos) {}

  private final Set<Read> reads = ConcurrentHashMap.newKeySet();

  /** Runs work on a snapshot that the caller holds, unless it is released meanwhile. */
  <T> T run(SharedSnapshot shared, Deadline deadline, Supplier<T> work) {
    Read read = new Read(shared, deadline, System.nanoTime());
    reads.add(read);
    try {
      return work.get();
    } catch (RuntimeException e) {
      if (deadline.evicted()) {
        throw new Problem(
            Problem.Code.BUSY,
            "The query was stopped to free memory: ingest has flushed the MemTables that it was"
                + " reading, and query.max.retained.bytes is reached; try again shortly");
      }
      throw e;
    } finally {
      reads.remove(read);
    }
  }

  List<SnapshotHolder> oldestFirst() {
    long now = System.nanoTime();
    return reads.stream()
        .sorted(Comparator.comparingLong(read -> read.startedNanos() - now))
        .map(read -> new SnapshotHolder(read.shared(), () -> stop(read)))
        .toList();
  }

  private void stop(Read read) {
    if (reads.remove(read)) {
      read.deadline().evict();
    }
  }
}
