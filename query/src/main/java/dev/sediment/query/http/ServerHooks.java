package dev.sediment.query.http;

import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Lets the process that writes a store, such as the Kafka connector, report its state to a {@link
 * QueryServer} and observe its requests. The server calls these methods from request threads at any
 * time, so they must be thread-safe and must not block.
 */
public interface ServerHooks {

  /**
   * Returns the reason why {@code /health} should report "not ready", or nothing if the writer is
   * ready. The server answers reads in either case.
   */
  default Optional<String> notReadyReason() {
    return Optional.empty();
  }

  /**
   * Returns the lag of each partition for which it is known: the number of offsets between the
   * store's position and the partition's end.
   */
  default Map<Partition, Long> lag() {
    return Map.of();
  }

  /** Returns how many records have had each outcome, for {@code records} in {@code /v1/stats}. */
  default Map<String, Long> records() {
    return Map.of();
  }

  /**
   * Returns the counts of {@link #records} for each mapping, keyed by its name. {@code /v1/stats}
   * lists them under {@code mappings}, in the order of the map.
   */
  default Map<String, Map<String, Long>> recordsByMapping() {
    return Map.of();
  }

  /**
   * Returns the active warnings. {@code /v1/stats} and {@code /metrics} show them after the store's
   * own. The server does not log them, so the code that raises a warning should.
   */
  default List<Warning> warnings() {
    return List.of();
  }

  /**
   * Returns additional samples for {@code /metrics}. The server already reports the lag, the store
   * and the queries.
   */
  default List<Metric> metrics() {
    return List.of();
  }

  /**
   * Called when a request under {@code /v1} or to {@code /gremlin} has finished.
   *
   * @param route the path's template, such as {@code /v1/entities/{id}}
   * @param status the HTTP status, or 499 if the request was stopped because its client
   *     disconnected
   */
  default void queryFinished(String route, int status, Duration elapsed) {}
}
