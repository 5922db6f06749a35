package dev.sediment.query.http;

import java.time.Duration;
import java.util.function.Consumer;

/**
 * The limits on the time, memory and other resources that the clients of a {@link QueryServer} can
 * use. Instances are immutable. Each {@code with} method returns a copy, and throws {@link
 * IllegalArgumentException} unless its value is positive; a duration must be at least one
 * millisecond.
 */
public final class QueryLimits {
  /** The default limits. Each {@code with} method states its default. */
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

  /** Sets how long a query may run before it is stopped. The default is 10 seconds. */
  public QueryLimits withTimeout(Duration value) {
    return copy("the time limit", value.toMillis(), limits -> limits.timeout = value);
  }

  /**
   * Sets the largest size, in bytes of the response, of a query's result, a path or the schema. A
   * page of a list ends at a quarter of this size. The default is 32 MiB.
   */
  public QueryLimits withResultBytes(long value) {
    return copy("the result size", value, limits -> limits.resultBytes = value);
  }

  /**
   * Sets the heap that all running queries and unsent responses share. One traversal may use half
   * of it, and so may all queries of one language together. One query's result may use a quarter.
   * The default is a quarter of the maximum heap.
   */
  public QueryLimits withMemoryBytes(long value) {
    return copy("the query memory", value, limits -> limits.memoryBytes = value);
  }

  /**
   * Sets the largest size of a request body or of a Gremlin driver's message. The default is 1 MiB.
   */
  public QueryLimits withBodyBytes(int value) {
    return copy("the body size", value, limits -> limits.bodyBytes = value);
  }

  /** Sets how many queries may run at once. Lookups by id do not count. The default is 16. */
  public QueryLimits withConcurrentQueries(int value) {
    return copy("the number of queries", value, limits -> limits.concurrentQueries = value);
  }

  /** Sets how many snapshots clients may have pinned at once. The default is 64. */
  public QueryLimits withSnapshots(int value) {
    return copy("the number of snapshots", value, limits -> limits.snapshots = value);
  }

  /** Sets the longest time for which a snapshot stays pinned. The default is 5 minutes. */
  public QueryLimits withSnapshotLife(Duration value) {
    return copy("a snapshot's lifetime", value.toMillis(), limits -> limits.snapshotLife = value);
  }

  /**
   * Sets how many cursors of paged lists may be open. At the limit, a new cursor evicts an idle
   * one. The default is 4096.
   */
  public QueryLimits withCursors(int value) {
    return copy("the number of cursors", value, limits -> limits.cursors = value);
  }

  /** Sets how long a cursor stays open after its latest page was read. The default is 2 minutes. */
  public QueryLimits withCursorLife(Duration value) {
    return copy("a cursor's lifetime", value.toMillis(), limits -> limits.cursorLife = value);
  }

  /**
   * Sets how much heap pinned snapshots, cursors and running queries may retain in MemTables (the
   * store's write buffers) that have already been flushed. Beyond this limit, the server releases
   * unused cursors, then stops the newest queries, and then releases the least recently used
   * snapshots and cursors. The default is 30% of the maximum heap.
   */
  public QueryLimits withRetainedBytes(long value) {
    return copy("the retained memory", value, limits -> limits.retainedBytes = value);
  }

  /** Returns how long a query may run. */
  public Duration timeout() {
    return timeout;
  }

  /** Returns the largest size of a result. */
  public long resultBytes() {
    return resultBytes;
  }

  /** Returns the heap that running queries share. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /** Returns the largest size of a request body. */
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

  /** Returns the heap that pinned snapshots, cursors and running queries may retain. */
  public long retainedBytes() {
    return retainedBytes;
  }

  private QueryLimits copy(String what, long amount, Consumer<QueryLimits> change) {
    if (amount <= 0) {
      throw new IllegalArgumentException(what + " must be positive, but is " + amount);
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
