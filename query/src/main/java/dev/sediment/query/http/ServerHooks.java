package dev.sediment.query.http;

import dev.sediment.storage.model.Partition;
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

  /** Returns samples to add to {@code /metrics}, which has the lag, store and queries already. */
  default List<Metric> metrics() {
    return List.of();
  }

  /** Hears of each answered request under {@code /v1}, by route: {@code /v1/entities/{id}}. */
  default void queryFinished(String route, int status, Duration elapsed) {}
}
