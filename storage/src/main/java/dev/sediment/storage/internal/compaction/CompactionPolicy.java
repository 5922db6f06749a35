package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.RunSet;
import java.util.List;

/**
 * Decides when to compact, and which runs.
 *
 * <p>Compaction is size-tiered. Once there are enough level-0 runs they are merged. An older run
 * joins the merge, with all runs in between, if it is no larger than all newer runs combined. Each
 * remaining run is then larger than all newer ones combined, so the number of runs is logarithmic.
 * A merged run is rewritten only together with at least as much newer data, so a byte is rewritten
 * a logarithmic number of times, and a slow trickle of writes does not rewrite a large run.
 *
 * <p>Sizes do not show how much data deletes have made useless, so all runs are also merged once a
 * third of the store is {@link DeadSpace}. That merge writes at most two bytes for each that it
 * frees, and a byte is freed only once, so write amplification stays logarithmic.
 *
 * <p>An entity that has lost most of its many relationships may be a small part of the store, and
 * yet every read of them has to skip the deleted rows. So all runs are also merged once reads have
 * spent about as long on that as the merge would take.
 */
public final class CompactionPolicy {
  // Less than this is not worth the syncs of a commit.
  private static final long MIN_DEAD_BYTES = 256 << 10;

  // Merging a row takes about as long as passing this many dead ones.
  private static final int DEAD_ROWS_PER_MERGED_ROW = 4;

  private CompactionPolicy() {}

  /** Returns how many of the runs, which are given newest first, should merge now. */
  public static int runsToMerge(List<Run> runs, int threshold) {
    int flushes = flushes(runs);
    if (flushes < threshold) {
      return 0;
    }
    int count = flushes;
    long newer = 0;
    for (int i = 0; i < runs.size(); i++) {
      long bytes = runs.get(i).bytes();
      if (i >= flushes && newer >= bytes) {
        count = i + 1;
      }
      newer += bytes;
    }
    return count;
  }

  /** Returns whether these runs should all merge, for the space that it would free. */
  public static boolean hasMuchDeadSpace(RunSet runs) {
    long bytes = runs.manifest().runs().stream().mapToLong(Run::bytes).sum();
    return bytes >= MIN_DEAD_BYTES
        && !isFullyMerged(runs.manifest().runs())
        && DeadSpace.estimate(runs) >= Math.max(MIN_DEAD_BYTES, bytes / 3);
  }

  /**
   * Returns whether these runs should all merge, given how many dead rows hops have passed in them.
   */
  public static boolean readsHavePaidForAMerge(List<Run> runs, long deadRowsRead) {
    long rows =
        runs.stream().flatMap(run -> run.segments().stream()).mapToLong(SegmentRef::rows).sum();
    return deadRowsRead > DEAD_ROWS_PER_MERGED_ROW * rows && !isFullyMerged(runs);
  }

  /** A lone merged run was merged with nothing beneath it, so it is already all that it can be. */
  public static boolean isFullyMerged(List<Run> runs) {
    return runs.isEmpty() || (runs.size() == 1 && runs.get(0).merged());
  }

  /**
   * Returns whether so many flushes wait for compaction that reads suffer and writes should wait.
   */
  public static boolean isBehind(List<Run> runs, int threshold) {
    return flushes(runs) >= flushLimit(threshold);
  }

  /** Returns the number of uncompacted flushes at which compaction {@link #isBehind}. */
  public static long flushLimit(int threshold) {
    return 8L * threshold;
  }

  /** Returns how many of the runs are flushes that no compaction has merged. */
  public static int flushes(List<Run> runs) {
    return (int) runs.stream().filter(run -> !run.merged()).count();
  }
}
