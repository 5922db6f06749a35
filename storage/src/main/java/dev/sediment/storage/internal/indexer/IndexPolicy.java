package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.segment.SegmentType;
import java.util.List;

/**
 * The limits of a store's topology index and columns.
 *
 * @param budget the maximum bytes on disk, or {@link #AUTOMATIC}
 * @param deltaWeight the maximum size of a delta, in units of roughly 80 bytes of heap
 * @param baseShare an index is rebuilt when the newer runs have more than one row for this many of
 *     its own
 */
public record IndexPolicy(long budget, int deltaWeight, int baseShare) {
  /** A budget as large as the store's segments, and at least 256 MiB. */
  public static final long AUTOMATIC = -1;

  /**
   * The values in production. A delta and its answers stay under a sixth of the heap, and all
   * deltas under a quarter.
   */
  public static final IndexPolicy STANDARD =
      new IndexPolicy(
          AUTOMATIC, (int) Math.min(1 << 21, Runtime.getRuntime().maxMemory() >> 10), 8);

  private static final long SMALLEST_AUTOMATIC = 256 << 20;

  /** Returns the same with another budget. */
  public IndexPolicy withBudget(long bytes) {
    return new IndexPolicy(bytes, deltaWeight, baseShare);
  }

  /** Returns the most that a new delta may weigh, beside those that snapshots still hold. */
  int deltaWeightBeside(long held) {
    if (held > deltaWeight + deltaWeight / 8) {
      throw new IndexTooLarge(
          "open snapshots or cursors still use earlier indexes, whose memory is not freed"
              + " until they are closed");
    }
    return (int) Math.min(deltaWeight, deltaWeight + deltaWeight / 2 - held);
  }

  long budgetFor(List<Run> runs) {
    return budget != AUTOMATIC
        ? budget
        : Math.max(SMALLEST_AUTOMATIC, runs.stream().mapToLong(Run::bytes).sum());
  }

  /**
   * Returns how many of the oldest runs a new index should describe. Newer runs are merged sooner,
   * which ends an index that has them, so it leaves out as many as half fill what may lie above it.
   */
  int runsToIndex(List<Run> runs) {
    int count = 0;
    while (!hasRoom(runs, count, 2)) {
      count++;
    }
    return count;
  }

  /** Returns whether an index of this many of the oldest runs is good enough to keep. */
  boolean suffices(List<Run> runs, int count) {
    return hasRoom(runs, count, 1);
  }

  private boolean hasRoom(List<Run> runs, int count, int margin) {
    long above = rows(runs.subList(0, runs.size() - count));
    long indexed = rows(runs) - above;
    return above * margin <= Math.min(indexed / baseShare, deltaWeight / 4);
  }

  static long rows(List<Run> runs) {
    return runs.stream()
        .mapToLong(run -> run.rows(SegmentType.NODES) + run.rows(SegmentType.EDGES))
        .sum();
  }
}
