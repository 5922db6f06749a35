package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.MappingsDigest;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Warning;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records in an attribute of the store which mappings built it, and raises {@code mappings_changed}
 * while the connector's mappings differ from those. Thread-safe.
 */
public final class MappingsRecord {
  private static final Logger LOG = LoggerFactory.getLogger(MappingsRecord.class);
  private static final String ATTRIBUTE = "connect.mappings";

  private final String connector;
  private final MappingsDigest current;
  private final GraphStore store;
  private final AtomicBoolean logged = new AtomicBoolean();

  MappingsRecord(SinkConfig config, GraphStore store) {
    connector = config.name();
    current = MappingsDigest.of(config.settings());
    this.store = store;
  }

  /** Makes the store adopt the mappings of the next task, which will read everything again. */
  public static void forgetIn(WriteBatch.Builder batch) {
    batch.attribute(ATTRIBUTE, null);
  }

  /** Returns a batch that records the current mappings. */
  WriteBatch adoption() {
    return WriteBatch.builder().attribute(ATTRIBUTE, current.text()).build();
  }

  /** Returns whether the store has no record: it is new, was reset, or is from an older version. */
  boolean isMissing() {
    return !store.attributes().containsKey(ATTRIBUTE);
  }

  /** Returns whether the record names other mappings that made nothing, as after a false start. */
  boolean isMoot() {
    return warning().isPresent()
        && store.stats().runs().stream().allMatch(run -> run.segments() == 0);
  }

  Optional<Warning> warning() {
    return Optional.ofNullable(store.attributes().get(ATTRIBUTE))
        .map(MappingsDigest::new)
        .filter(recorded -> !recorded.equals(current))
        .map(
            recorded ->
                new Warning(
                    "mappings_changed",
                    "The mappings differ from those that built the store: "
                        + current.describeChangeFrom(recorded)
                        + ". Earlier records stay as they were mapped. To apply the new mappings"
                        + " to them, reset the connector's offsets; to also remove what the old"
                        + " ones made, rebuild the store."));
  }

  /** Logs the warning once. It can also arise later, with another worker's commit. */
  void logWarning() {
    if (!logged.get()) {
      warning()
          .filter(warning -> !logged.getAndSet(true))
          .ifPresent(
              warning ->
                  LOG.warn("Connector {}: {}: {}", connector, warning.code(), warning.detail()));
    }
  }
}
