package dev.sediment.query.http;

import java.time.Duration;
import java.util.function.Consumer;

/** What a server's clients may use. Each {@code with} method returns a copy. */
public final class QueryLimits {
  /** The defaults that each method states. */
  public static final QueryLimits DEFAULTS = new QueryLimits();

  private Duration timeout = Duration.ofSeconds(10);
  private long resultBytes = 32 << 20;
  private long memoryBytes = Runtime.getRuntime().maxMemory() / 4;
  private int bodyBytes = 1 << 20;
  private int concurrentQueries = 16;
  private int snapshots = 64;
  private Duration snapshotLife = Duration.ofMinutes(5);
  private int cursors = 4096;
  private Duration cursorLife = Duration.ofMinutes(2);
  private long retainedBytes = Runtime.getRuntime().maxMemory() / 10 * 3;

  private QueryLimits() {}

  /** Stops a query after this long. The default is 10 seconds. */
  public QueryLimits withTimeout(Duration value) {
    return copy("the time limit", value.toMillis(), limits -> limits.timeout = value);
  }

  /**
   * Refuses a larger query result or path, and ends a page of a list at a quarter of this. The
   * default is 32 MiB.
   */
  public QueryLimits withResultBytes(long value) {
    return copy("the result size", value, limits -> limits.resultBytes = value);
  }

  /**
   * Shares this much heap among all running queries and their answers. One search may take half, as
   * may all Gremlin queries together, and one Gremlin result a quarter. The default is a quarter of
   * the heap.
   */
  public QueryLimits withMemoryBytes(long value) {
    return copy("the query memory", value, limits -> limits.memoryBytes = value);
  }

  /** Refuses a larger request body. The default is 1 MiB. */
  public QueryLimits withBodyBytes(int value) {
    return copy("the body size", value, limits -> limits.bodyBytes = value);
  }

  /** Runs this many queries at once, look-ups by id aside. The default is 16. */
  public QueryLimits withConcurrentQueries(int value) {
    return copy("the number of queries", value, limits -> limits.concurrentQueries = value);
  }

  /** Pins this many snapshots at once. The default is 64. */
  public QueryLimits withSnapshots(int value) {
    return copy("the number of snapshots", value, limits -> limits.snapshots = value);
  }

  /** Releases a snapshot this long after it was pinned. The default is 5 minutes. */
  public QueryLimits withSnapshotLife(Duration value) {
    return copy("a snapshot's life", value.toMillis(), limits -> limits.snapshotLife = value);
  }

  /** Keeps this many cursors; a new one displaces an idle one. The default is 4096. */
  public QueryLimits withCursors(int value) {
    return copy("the number of cursors", value, limits -> limits.cursors = value);
  }

  /** Releases a cursor this long after its latest page. The default is 2 minutes. */
  public QueryLimits withCursorLife(Duration value) {
    return copy("a cursor's life", value.toMillis(), limits -> limits.cursorLife = value);
  }

  /**
   * Lets pinned snapshots, cursors and running queries keep this much of already flushed MemTables
   * on the heap. Beyond it, the newest queries are stopped and the least used snapshots are
   * released early. The default is 30% of the heap.
   */
  public QueryLimits withRetainedBytes(long value) {
    return copy("the retained memory", value, limits -> limits.retainedBytes = value);
  }

  /** Returns how long a query may run. */
  public Duration timeout() {
    return timeout;
  }

  /** Returns the largest result. */
  public long resultBytes() {
    return resultBytes;
  }

  /** Returns the heap that running queries share. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /** Returns the largest request body. */
  public int bodyBytes() {
    return bodyBytes;
  }

  /** Returns how many queries run at once. */
  public int concurrentQueries() {
    return concurrentQueries;
  }

  /** Returns how many snapshots can be pinned. */
  public int snapshots() {
    return snapshots;
  }

  /** Returns how long a snapshot stays pinned. */
  public Duration snapshotLife() {
    return snapshotLife;
  }

  /** Returns how many cursors are kept. */
  public int cursors() {
    return cursors;
  }

  /** Returns how long an idle cursor is kept. */
  public Duration cursorLife() {
    return cursorLife;
  }

  /**
   * Returns the heap that pinned snapshots, cursors and running queries may keep from being freed.
   */
  public long retainedBytes() {
    return retainedBytes;
  }

  private QueryLimits copy(String what, long amount, Consumer<QueryLimits> change) {
    if (amount <= 0) {
      throw new IllegalArgumentException(what + " must be positive");
    }
    QueryLimits copy = new QueryLimits();
    copy.timeout = timeout;
    copy.resultBytes = resultBytes;
    copy.memoryBytes = memoryBytes;
    copy.bodyBytes = bodyBytes;
    copy.concurrentQueries = concurrentQueries;
    copy.snapshots = snapshots;
    copy.snapshotLife = snapshotLife;
    copy.cursors = cursors;
    copy.cursorLife = cursorLife;
    copy.retainedBytes = retainedBytes;
    change.accept(copy);
    return copy;
  }
}
