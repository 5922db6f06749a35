package dev.sediment.query.http;

import java.time.Duration;
import java.util.function.Supplier;

/** Decides when each kind of work may run, and for how long. */
final class Admission {
  private static final int QUEUE_LENGTH = 256;
  private static final int LOOKUP_THREADS = 64;

  private final Lane lookups;
  private final Lane queries;
  private final Lane counts;
  private final Lane waits;
  private final Watchdog watchdog;

  Admission(QueryLimits limits, Watchdog watchdog) {
    this.watchdog = watchdog;
    Duration patience = limits.timeout().dividedBy(2);
    // A record's size is known only once it is on the heap, so few are read at the same moment.
    lookups = new Lane("look-ups at once", 8, Integer.MAX_VALUE, Duration.ofSeconds(10));
    queries = new Lane("concurrent queries", limits.concurrentQueries(), QUEUE_LENGTH, patience);
    counts = new Lane("exact counts at once", 2, 64, limits.timeout());
    waits = new Lane("waiting requests", QUEUE_LENGTH, 0, Duration.ZERO);
  }

  /** Runs work that reads one record at most. It never waits behind a query. */
  <T> T lookup(Supplier<T> work) {
    return lookups.run(work);
  }

  /** Runs work whose size the client chooses, within the time limit. */
  <T> T query(Supplier<T> work) {
    return queries.run(() -> watchdog.run(work));
  }

  /** Runs an exact count. A time limit would deny it to a large store for good. */
  <T> T count(Supplier<T> work) {
    return counts.run(work);
  }

  /** Runs work that blocks on the store or the client. */
  <T> T waiting(Supplier<T> work) {
    return waits.run(work);
  }

  int runningQueries() {
    return queries.running();
  }

  /** Returns how many threads it takes to answer look-ups while every other lane is full. */
  int threads() {
    long full = queries.threads() + counts.threads() + waits.threads();
    return (int) Math.min(Short.MAX_VALUE, full + LOOKUP_THREADS);
  }
}
