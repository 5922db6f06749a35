package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.manifest.Run;
import java.util.List;

/**
 * Size-tiered compaction. Once enough flushes have piled up they merge, and with them every run
 * from the oldest that all newer ones together rival in size.
 *
 * <p>Each run that stays is then larger than all newer ones together, so there are logarithmically
 * many. A merged run is rewritten only along with at least as much newer data, so a byte is
 * rewritten logarithmically often, and a trickle leaves a large run alone.
 */
public final class CompactionPolicy {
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

  /**
   * Returns whether so many flushes wait for compaction that reads suffer and writes should wait.
   */
  public static boolean isBehind(List<Run> runs, int threshold) {
    return flushes(runs) >= 8L * threshold;
  }

  private static int flushes(List<Run> runs) {
    return (int) runs.stream().filter(run -> !run.merged()).count();
  }
}
