package dev.sediment.storage.model;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of a store's layers, and totals of its background work since it was opened. A
 * <em>layer</em> is a MemTable, which holds unflushed writes on the heap, or a sorted run of files
 * on disk.
 *
 * @param manifestVersion the number of the latest commit that this process has seen
 * @param committedAt the time of that commit
 * @param memTable the MemTable that accepts writes
 * @param frozen the MemTables that are being flushed, newest first
 * @param runs the runs on disk, newest first
 * @param compacting whether this process is compacting now
 * @param flushes the flushes by this process
 * @param compactions the compactions by this process
 * @param bytesWritten the bytes of segments and equality indexes that this process has written
 * @param lastCompaction the store's latest compaction by any process, or null if there has been
 *     none
 * @param sharedLocationError why a request to the shared location is failing now, or null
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
   * The size of one layer. Rows include patches, tombstones and superseded versions, so they are
   * not a count of the graph.
   *
   * @param nodeRows the number of entity rows
   * @param edgeRows the number of relationship rows
   * @param bytes the heap of a MemTable, or the size of a run's files
   */
  public record Layer(long nodeRows, long edgeRows, long bytes) {}

  /**
   * One sorted run on disk.
   *
   * @param level 0 for the output of a flush. Compacted runs are numbered from 1, newest first.
   * @param segments the number of its files
   * @param size its rows and bytes
   */
  public record Run(int level, int segments, Layer size) {}

  /**
   * Totals for one kind of background work.
   *
   * @param count how many times it has finished
   * @param total the sum of the durations
   */
  public record Activity(long count, Duration total) {}
}
