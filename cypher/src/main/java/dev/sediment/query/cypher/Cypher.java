package dev.sediment.query.cypher;

import dev.sediment.query.cypher.internal.run.RunningQuery;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.storage.Snapshot;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs openCypher text on one snapshot. The text may come from untrusted users: a query can only
 * read, and its memory is limited. There is no time limit unless you set one with {@link
 * #withTimeout}. Instances are immutable and thread-safe.
 *
 * <pre>{@code
 * String query = "MATCH (a:airport {code: $code}) RETURN a.city";
 * try (CypherResult result = Cypher.on(snapshot).run(query, Map.of("code", "AUS"))) {
 *   result.rows().forEach(System.out::println);
 * }
 * }</pre>
 */
public final class Cypher {
  private static final MemoryPool SHARED_MEMORY =
      new MemoryPool(Runtime.getRuntime().maxMemory() / 4);

  private final Snapshot snapshot;
  private final MemoryPool memory;
  private final @Nullable Duration timeout;

  private Cypher(Snapshot snapshot, MemoryPool memory, @Nullable Duration timeout) {
    this.snapshot = snapshot;
    this.memory = memory;
    this.timeout = timeout;
  }

  /**
   * Returns an instance with no time limit. The running queries of all instances that this method
   * returns share a quarter of the maximum heap. The caller remains responsible for closing the
   * snapshot.
   */
  public static Cypher on(Snapshot snapshot) {
    return new Cypher(snapshot, SHARED_MEMORY, null);
  }

  /**
   * Returns a copy that stops each query after this long. The time that the caller spends between
   * two rows does not count.
   *
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Cypher withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("the timeout must be positive, but is " + limit);
    }
    return new Cypher(snapshot, memory, limit);
  }

  /**
   * Returns a copy with a memory pool of its own: its running queries share this many bytes of
   * heap, instead of the default pool.
   *
   * @throws IllegalArgumentException if the size is not positive
   */
  public Cypher withMemory(long bytes) {
    if (bytes <= 0) {
      throw new IllegalArgumentException("the memory limit must be positive, but is " + bytes);
    }
    return new Cypher(snapshot, new MemoryPool(bytes), timeout);
  }

  /** Starts a query that has no parameters. See {@link #run(String, Map)}. */
  public CypherResult run(String text) {
    return run(text, Map.of());
  }

  /**
   * Parses and plans a query. The query executes as the caller reads its rows, so the snapshot must
   * stay open until then. Close the result to free its memory.
   *
   * @param parameters the values of the query's parameters, by name. A value may be null, a number,
   *     a string, a boolean, a date, time or duration of {@code java.time}, or a collection or map
   *     of those.
   * @throws CypherException if the query is invalid or not supported, or exceeds a limit
   * @throws java.util.concurrent.CancellationException if the thread is interrupted; its interrupt
   *     flag stays set
   */
  public CypherResult run(String text, Map<String, ? extends @Nullable Object> parameters) {
    MemoryPool.Share share = memory.newShare();
    return new CypherResult(
        () -> RunningQuery.begin(snapshot, text, parameters, share), share, timeout);
  }
}
