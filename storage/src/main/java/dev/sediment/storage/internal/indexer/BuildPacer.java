package dev.sediment.storage.internal.indexer;

import java.util.concurrent.TimeUnit;

/**
 * Spaces out the builds of topology indexes. During a backlog, an index may go out of date before
 * it has been in use for twice its build time. The pause before the next build then doubles, which
 * leaves the processor to ingest.
 */
final class BuildPacer {
  private static final long SHORTEST_AFTER_FAILURE = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST = TimeUnit.MINUTES.toNanos(2);
  private static final int PAYS_AFTER_BUILD_TIMES = 2;

  private long startedAt = System.nanoTime();
  private long endedAt = startedAt;
  private long pause;

  boolean isDue() {
    return System.nanoTime() - endedAt >= pause;
  }

  void started() {
    startedAt = System.nanoTime();
  }

  void ended() {
    endedAt = System.nanoTime();
  }

  /** Notes that the last index that was built, or begun, is of no more use. */
  void outdated() {
    long buildTime = endedAt - startedAt;
    boolean paid = System.nanoTime() - endedAt >= PAYS_AFTER_BUILD_TIMES * buildTime;
    pause = paid ? 0 : longer(buildTime);
  }

  void failed() {
    pause = longer(Math.max(SHORTEST_AFTER_FAILURE, endedAt - startedAt));
  }

  private long longer(long shortest) {
    return Math.max(shortest, Math.min(LONGEST, 2 * pause));
  }
}
