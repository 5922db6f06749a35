package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.indexed.ColumnSlot;
import dev.sediment.storage.internal.indexed.GraphIndex;
import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.topology.Topology;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which columns a topology index gets, and carries that choice over to the next index. Only
 * the indexing thread uses it.
 */
final class ColumnKeeper {
  // A column is built once reading JSON has cost a noticeable part of what building it does.
  private static final int FEWEST_READS = 256;
  private static final int RECORDS_PER_READ = 64;
  private static final long UNUSED_AFTER = TimeUnit.MINUTES.toNanos(10);

  private final IndexBuilder builder;
  // When each column that is worth having was last read.
  private final Map<ColumnName, Long> usedAt = new HashMap<>();
  private final Set<ColumnName> refused = new HashSet<>();

  ColumnKeeper(IndexBuilder builder) {
    this.builder = builder;
  }

  /** Asks a new index for the columns that were in use. */
  void carryOver(GraphIndex index) {
    refused.clear();
    usedAt.keySet().forEach(index::column);
  }

  /** Notes which columns have been read since the last call, and returns whether any has. */
  boolean noteUse(GraphIndex index, boolean eager) {
    long now = System.nanoTime();
    usedAt.values().removeIf(at -> now - at > UNUSED_AFTER);
    boolean any = false;
    for (ColumnSlot slot : index.columns()) {
      boolean used = slot.takeUsed();
      boolean isWorthIt = slot.isFilled() || slot.readsWithoutFile() >= readsToBuild(index, slot);
      if ((used && isWorthIt) || (eager && slot.readsWithoutFile() > 0 && !slot.isFilled())) {
        usedAt.put(slot.name(), now);
      }
      any |= used;
    }
    return any;
  }

  /** Returns a column that is worth having and is missing, if there is one. */
  @Nullable ColumnSlot nextMissing(GraphIndex index) {
    return index.columns().stream().filter(this::isMissing).findFirst().orElse(null);
  }

  /**
   * Opens or builds a column. If that fails, this index does without it.
   *
   * @return false if it needs the room of unused columns. Their files are then gone, and the index
   *     has to be opened again to let go of them.
   */
  boolean fill(GraphIndex index, ColumnSlot slot, long budget) {
    refused.add(slot.name());
    long room = budget - index.topologyBytes() - index.columnBytes();
    if (builder.findColumn(index, slot, room)) {
      return true;
    }
    List<ColumnName> filled =
        index.columns().stream().filter(ColumnSlot::isFilled).map(ColumnSlot::name).toList();
    // A file that an earlier process left is not counted, so it goes before another is written.
    builder.keepColumns(
        index,
        Stream.concat(
                filled.stream(), usedAt.keySet().stream().filter(name -> !refused.contains(name)))
            .toList());
    try {
      builder.buildColumn(index, slot, room);
      return true;
    } catch (IndexTooLarge e) {
      if (usedAt.keySet().containsAll(filled)) {
        throw e;
      }
      builder.keepColumns(index, usedAt.keySet());
      return false;
    }
  }

  private boolean isMissing(ColumnSlot slot) {
    return !slot.isFilled() && usedAt.containsKey(slot.name()) && !refused.contains(slot.name());
  }

  private static int readsToBuild(GraphIndex index, ColumnSlot slot) {
    Topology topology = index.topology();
    int records = slot.name().ofRelationships() ? topology.relationships() : topology.entities();
    return Math.max(FEWEST_READS, records / RECORDS_PER_READ);
  }
}
