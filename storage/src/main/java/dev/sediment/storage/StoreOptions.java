package dev.sediment.storage;

import dev.sediment.storage.internal.engine.EngineSettings;
import dev.sediment.storage.internal.indexer.IndexPolicy;
import dev.sediment.storage.shared.SharedLocation;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link GraphStore}. Instances are immutable: each {@code with} method returns a
 * copy, and throws {@link IllegalArgumentException} for a value out of range.
 */
public final class StoreOptions {
  /** The options of a local store, with the default that each method states. */
  public static final StoreOptions DEFAULTS = new StoreOptions();

  private long flushBytes = 64 << 20;
  private Duration flushInterval = Duration.ofSeconds(10);
  private int compactionThreshold = 4;
  private @Nullable Set<String> indexedProperties;
  private Duration lockWait = Duration.ZERO;
  private @Nullable SharedLocation sharedLocation;
  private Duration refreshInterval = Duration.ofSeconds(1);
  private IndexPolicy indexPolicy = IndexPolicy.STANDARD;

  private StoreOptions() {}

  /**
   * Sets the heap size, in bytes, at which the MemTable is flushed: from 1 byte to 1 GiB. The
   * default is 64 MiB. A store has up to two MemTables at a time.
   */
  public StoreOptions withFlushBytes(long bytes) {
    require(
        bytes > 0 && bytes <= 1 << 30,
        "the flush size must be from 1 byte to 1 GiB, but it is " + bytes);
    return copy(options -> options.flushBytes = bytes);
  }

  /**
   * Sets how long the oldest unflushed write may wait before a flush starts. The default is 10
   * seconds.
   */
  public StoreOptions withFlushInterval(Duration interval) {
    require(
        interval.compareTo(Duration.ZERO) > 0,
        "the flush interval must be positive, but it is " + interval);
    return copy(options -> options.flushInterval = interval);
  }

  /**
   * Sets how many uncompacted flushes start a compaction: at least 1. The default is 4. Flushes,
   * and so writes, wait while there are eight times as many.
   */
  public StoreOptions withCompactionThreshold(int flushes) {
    require(flushes > 0, "the compaction threshold must be at least 1, but it is " + flushes);
    return copy(options -> options.compactionThreshold = flushes);
  }

  /**
   * Sets the top-level entity properties that have an equality index. Existing data is indexed too,
   * in the background. By default, the store keeps the set that a writer last gave it.
   */
  public StoreOptions withIndexedProperties(Set<String> names) {
    return copy(options -> options.indexedProperties = Set.copyOf(names));
  }

  /**
   * Sets how long opening the store waits for another writer to release the folder. By default it
   * does not wait.
   */
  public StoreOptions withLockWait(Duration wait) {
    return copy(options -> options.lockWait = wait);
  }

  /**
   * Keeps the store in a shared location, and uses the folder only as a cache. The caller closes
   * the location, after closing the store.
   */
  public StoreOptions withSharedLocation(SharedLocation location) {
    return copy(options -> options.sharedLocation = location);
  }

  /**
   * Sets how often a follower, or a writer of a shared store, checks for other processes' commits.
   * The default is 1 second.
   */
  public StoreOptions withRefreshInterval(Duration interval) {
    require(
        interval.compareTo(Duration.ZERO) > 0,
        "the refresh interval must be positive, but it is " + interval);
    return copy(options -> options.refreshInterval = interval);
  }

  /**
   * Limits the total disk space, in bytes, of the topology index and the columns. With 0, neither
   * is built, and queries read the store's data files directly. The default is the total size of
   * those files, and at least 256 MiB.
   */
  public StoreOptions withIndexBudget(long bytes) {
    require(bytes >= 0, "the index budget must not be negative, but it is " + bytes);
    return withIndexPolicy(indexPolicy.withBudget(bytes));
  }

  StoreOptions withIndexPolicy(IndexPolicy policy) {
    return copy(options -> options.indexPolicy = policy);
  }

  EngineSettings toSettings(EngineSettings.Tuning tuning) {
    return new EngineSettings(
        flushBytes,
        flushInterval,
        compactionThreshold,
        indexedProperties,
        lockWait,
        sharedLocation,
        refreshInterval,
        indexPolicy,
        tuning);
  }

  private StoreOptions copy(Consumer<StoreOptions> change) {
    StoreOptions copy = new StoreOptions();
    copy.flushBytes = flushBytes;
    copy.flushInterval = flushInterval;
    copy.compactionThreshold = compactionThreshold;
    copy.indexedProperties = indexedProperties;
    copy.lockWait = lockWait;
    copy.sharedLocation = sharedLocation;
    copy.refreshInterval = refreshInterval;
    copy.indexPolicy = indexPolicy;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
