package dev.sediment.query.gremlin;

import java.time.Duration;

/**
 * What one query may use.
 *
 * @param timeout the time from the start of parsing to the last result
 * @param memoryBytes the heap that all running queries of one runner share, not counting results
 *     that were handed on. A query alone can hold two thirds of it; the rest is its room to work.
 * @param results the number of results
 * @param resultBytes the size of all its results as JSON
 */
public record GremlinLimits(Duration timeout, long memoryBytes, long results, long resultBytes) {
  /** 10 seconds, a quarter of the heap, and 10,000 results of 16 MiB in all. */
  public static final GremlinLimits DEFAULTS =
      new GremlinLimits(
          Duration.ofSeconds(10), Runtime.getRuntime().maxMemory() / 4, 10_000, 16 << 20);

  /** Checks that each limit is positive. */
  public GremlinLimits {
    if (timeout.compareTo(Duration.ZERO) <= 0
        || memoryBytes <= 0
        || results <= 0
        || resultBytes <= 0) {
      throw new IllegalArgumentException("each limit of a query must be positive");
    }
  }
}
