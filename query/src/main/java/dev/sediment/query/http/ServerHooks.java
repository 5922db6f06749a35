package dev.sediment.query.http;

import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What only the writer of a store can tell its server, and what it hears back. Request threads call
 * these at any time, so they must be thread-safe and must not block.
 */
public interface ServerHooks {

  /** Returns why {@code /health} should say "not ready", if it should. Reads go on regardless. */
  default Optional<String> notReadyReason() {
    return Optional.empty();
  }

  /** Returns how many offsets each partition is behind its end, where that is known. */
  default Map<Partition, Long> lag() {
    return Map.of();
  }

  /** Returns how many records have had each outcome, for {@code records} in {@code /v1/stats}. */
  default Map<String, Long> records() {
    return Map.of();
  }

  /**
   * Returns the same for each mapping by its name, for {@code mappings} in {@code /v1/stats}, which
   * keeps the map's order.
   */
  default Map<String, Map<String, Long>> recordsByMapping() {
    return Map.of();
  }

  /**
   * Returns the warnings that stand now. {@code /v1/stats} and {@code /metrics} show them after the
   * store's own. The server does not log them: that is for whoever raises one.
   */
  default List<Warning> warnings() {
    return List.of();
  }

  /** Returns samples to add to {@code /metrics}, which has the lag, store and queries already. */
  default List<Metric> metrics() {
    return List.of();
  }

  /**
   * Hears of each answered request under {@code /v1} or to {@code /gremlin}, by route: {@code
   * /v1/entities/{id}}. One that was stopped because its client disconnected has the status 499.
   */
  default void queryFinished(String route, int status, Duration elapsed) {}
}
