package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.indexer.IndexPolicy;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.shared.SharedLocation;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an engine.
 *
 * @param flushBytes the MemTable size that starts a flush
 * @param flushInterval the age of a change that starts a flush
 * @param compactionThreshold the number of flushes that starts a compaction
 * @param indexedProperties null to keep those of the manifest
 * @param lockWait how long to wait for the folder
 * @param location null for a local store
 * @param refreshInterval how often to look for others' commits
 * @param indexPolicy the limits of the topology index and the columns
 * @param tuning what only tests change
 */
public record EngineSettings(
    long flushBytes,
    Duration flushInterval,
    int compactionThreshold,
    @Nullable Set<String> indexedProperties,
    Duration lockWait,
    @Nullable SharedLocation location,
    Duration refreshInterval,
    IndexPolicy indexPolicy,
    Tuning tuning) {

  /**
   * Constants of the design.
   *
   * @param shardRows the most rows in a segment, which bounds the heap of a merge
   * @param claimTimeout how long an unrenewed claim keeps others from compacting
   * @param sweepInterval how long an uncommitted upload is left alone, at least
   * @param keptManifests how many manifests a shared location keeps
   * @param firstRetryPause the first back-off after a shared location fails
   */
  public record Tuning(
      int shardRows,
      Duration claimTimeout,
      Duration sweepInterval,
      int keptManifests,
      Duration firstRetryPause) {
    /** The values in production. */
    public static final Tuning STANDARD =
        new Tuning(
            shardRowsIn(Runtime.getRuntime().maxMemory()),
            Duration.ofSeconds(15),
            Duration.ofMinutes(5),
            16,
            Duration.ofMillis(100));

    /**
     * A shard of a million rows takes about 100 MB to write, in arrays of up to 16 MB that G1 does
     * not move. That is too much of a small heap. These three sizes fill the writer's hash table
     * without making it grow.
     */
    private static int shardRowsIn(long heapBytes) {
      return heapBytes >= 2L << 30 ? 1_000_000 : heapBytes >= 1L << 30 ? 500_000 : 250_000;
    }
  }

  /** Returns the properties to index at a manifest. */
  public Set<String> indexedProperties(Manifest manifest) {
    return indexedProperties != null ? indexedProperties : manifest.indexedProperties();
  }
}
