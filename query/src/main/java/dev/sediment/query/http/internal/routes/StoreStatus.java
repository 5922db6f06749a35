package dev.sediment.query.http.internal.routes;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Warning;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A store's health: what the store reports, combined with what its writer reports through the
 * hooks.
 */
public final class StoreStatus {
  private final GraphStore store;
  private final Supplier<Optional<String>> writerNotReady;
  private final Supplier<Map<Partition, Long>> lag;
  private final Supplier<Map<String, Long>> records;
  private final Supplier<Map<String, Map<String, Long>>> recordsByMapping;
  private final Supplier<List<Warning>> writerWarnings;

  /** Takes the store, and the writer's hooks. */
  public StoreStatus(
      GraphStore store,
      Supplier<Optional<String>> writerNotReady,
      Supplier<Map<Partition, Long>> lag,
      Supplier<Map<String, Long>> records,
      Supplier<Map<String, Map<String, Long>>> recordsByMapping,
      Supplier<List<Warning>> writerWarnings) {
    this.store = store;
    this.writerNotReady = writerNotReady;
    this.lag = lag;
    this.records = records;
    this.recordsByMapping = recordsByMapping;
    this.writerWarnings = writerWarnings;
  }

  /** Returns why {@code /health} answers 503, if it does. */
  public Optional<String> notReadyReason() {
    return store.failure().map(Throwable::getMessage).or(writerNotReady);
  }

  public Map<Partition, Long> lag() {
    return lag.get();
  }

  /** Returns the store's warnings, and then the writer's. */
  public List<Warning> warnings() {
    return Stream.concat(store.warnings().stream(), writerWarnings.get().stream()).toList();
  }

  Map<String, Long> records() {
    return records.get();
  }

  Map<String, Map<String, Long>> recordsByMapping() {
    return recordsByMapping.get();
  }
}
