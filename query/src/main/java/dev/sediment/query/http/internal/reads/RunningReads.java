package dev.sediment.query.http.internal.reads;

import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.Deadline;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The snapshots that queries are reading now. Releasing one stops its query. */
final class RunningReads {
  private record Read(KeptSnapshot kept, Deadline deadline) {}

  private final Map<String, Read> reads = new ConcurrentHashMap<>();

  /** Runs work on a snapshot that the caller holds, unless it is released meanwhile. */
  <T> T run(SharedSnapshot shared, Deadline deadline, Supplier<T> work) {
    KeptSnapshot kept = new KeptSnapshot(shared, Duration.ZERO);
    reads.put(kept.id(), new Read(kept, deadline));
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
      reads.remove(kept.id());
    }
  }

  List<KeptSnapshot> oldestFirst() {
    long now = System.nanoTime();
    return reads.values().stream()
        .map(Read::kept)
        .sorted(Comparator.comparingLong(kept -> kept.usedAt() - now))
        .toList();
  }

  /** Stops the query that reads this snapshot. Returns false if none does. */
  boolean release(String id) {
    Read read = reads.remove(id);
    if (read != null) {
      read.deadline().evict();
    }
    return read != null;
  }
}
