package dev.sediment.storage.model;

import java.time.Duration;

/**
 * The state of a store's topology index, which speeds up traversals, and of its columns, which each
 * speed up reads of one property.
 *
 * @param ready whether a snapshot taken now could use a topology index
 * @param topologyBytes the size of that index on disk
 * @param columns the number of columns
 * @param columnBytes their total size on disk
 * @param budgetBytes the limit on the size of the index and the columns together
 * @param topologyBuilds the builds of topology indexes since the store was opened
 * @param columnBuilds the builds of columns since the store was opened
 */
public record IndexStats(
    boolean ready,
    long topologyBytes,
    int columns,
    long columnBytes,
    long budgetBytes,
    StorageStats.Activity topologyBuilds,
    StorageStats.Activity columnBuilds) {

  private static final StorageStats.Activity NO_BUILDS =
      new StorageStats.Activity(0, Duration.ZERO);

  /** The statistics of a store that builds no such indexes. */
  public static final IndexStats NONE = new IndexStats(false, 0, 0, 0, 0, NO_BUILDS, NO_BUILDS);
}
