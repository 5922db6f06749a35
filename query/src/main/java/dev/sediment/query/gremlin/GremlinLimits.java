package dev.sediment.query.gremlin;

import java.time.Duration;

/**
 * The limits that a {@link GremlinRunner} enforces.
 *
 * @param timeout the longest time for one query, from the start of parsing to the last result
 * @param memoryBytes the heap that all running queries of one runner share, excluding results that
 *     the caller has already received. A query that runs alone can keep two thirds of it; the rest
 *     is its working space.
 * @param results the largest number of results of one query
 * @param resultBytes the largest total size of one query's results as JSON
 */
public record GremlinLimits(Duration timeout, long memoryBytes, long results, long resultBytes) {
  /** 10 seconds, a quarter of the maximum heap, 10,000 results, and 16 MiB of results in total. */
  public static final GremlinLimits DEFAULTS =
      new GremlinLimits(
          Duration.ofSeconds(10), Runtime.getRuntime().maxMemory() / 4, 10_000, 16 << 20);

  /** Throws {@link IllegalArgumentException} unless every limit is positive. */
  public GremlinLimits {
    if (timeout.compareTo(Duration.ZERO) <= 0
        || memoryBytes <= 0
        || results <= 0
        || resultBytes <= 0) {
      throw new IllegalArgumentException(
          "each limit must be positive, but got timeout=%s, memoryBytes=%d, results=%d, resultBytes=%d"
              .formatted(timeout, memoryBytes, results, resultBytes));
    }
  }
}
