package dev.sediment.storage.model;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture of a store's layers and background work. Taking one reads no rows.
 *
 * @param manifestVersion the newest commit that this process knows
 * @param committedAt when that was made
 * @param memTable the MemTable that takes writes
 * @param frozen MemTables that are being flushed, newest first
 * @param runs sorted runs on disk, newest first
 * @param compacting whether this process is compacting now
 * @param flushes flushes by this process
 * @param compactions compactions by this process
 * @param bytesWritten segment and index bytes written by this process
 * @param lastCompaction the store's latest compaction, by any process
 * @param sharedLocationError why the shared location cannot be reached now, or null
 */
public record StorageStats(
    long manifestVersion,
    Instant committedAt,
    Layer memTable,
    List<Layer> frozen,
    List<Run> runs,
    boolean compacting,
    Activity flushes,
    Activity compactions,
    long bytesWritten,
    @Nullable CompactionResult lastCompaction,
    @Nullable String sharedLocationError) {

  /**
   * The size of one layer. Rows include patches, tombstones and versions that newer ones hide.
   *
   * @param nodeRows rows about entities
   * @param edgeRows rows about relationships
   * @param bytes heap for a MemTable, segment files for a run
   */
  public record Layer(long nodeRows, long edgeRows, long bytes) {}

  /**
   * One sorted run.
   *
   * @param level 0 for a flush; merged runs count from 1, newest first
   * @param segments its segment files
   * @param size what they hold
   */
  public record Run(int level, int segments, Layer size) {}

  /**
   * Finished background work of one kind.
   *
   * @param count how many times it ran
   * @param total how long that took in all
   */
  public record Activity(long count, Duration total) {}
}
