package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.Versions;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Keeps the chains of patches short in one table of the MemTable. A record's <em>chain</em> is the
 * rows that a read must fold: from its newest row back to a put, a tombstone or a folded row. The
 * <em>weight</em> of some rows is the size of their properties plus a constant for each row.
 *
 * <p>Once the patches weigh more than the rows that they apply to, one folded row is appended,
 * which replaces them for readers. So a read costs a small multiple of the record's size, and
 * folding adds a constant cost for each byte written.
 */
final class PatchChains {
  private static final int ROW_WEIGHT = 64;
  // A chain may always grow by this much, which is about two dozen small patches.
  private static final int SLACK = 2048;
  private static final int UNKNOWN = -1;

  private final Supplier<Table> table;
  private final MemTable memTable;
  private final LowerLayers lower;
  // For each row that is a patch, three numbers: see Chain. The weight of other rows is 0.
  private int[] chains = new int[0];

  PatchChains(Supplier<Table> table, MemTable memTable, LowerLayers lower) {
    this.table = table;
    this.memTable = memTable;
    this.lower = lower;
  }

  /** Returns the chain of a patch's record. */
  Chain of(Patch patch) {
    return new Chain(patch, patch.newestRow());
  }

  long heapBytes() {
    return 4L * chains.length;
  }

  private static long weight(int propertyBytes) {
    return (long) propertyBytes + ROW_WEIGHT;
  }

  private static int saturated(long value) {
    return (int) Math.min(value, Integer.MAX_VALUE);
  }

  /** One record's chain, before a patch is added to it. */
  final class Chain {
    private final Patch patch;
    private final int newestRow;
    private long weight;
    private long foldAbove;
    // The weight of the record's versions in the lower layers that a read needs too.
    private long beneath;

    private Chain(Patch patch, int newestRow) {
      this.patch = patch;
      this.newestRow = newestRow;
      int at = 3 * newestRow;
      if (newestRow != Rows.END && at < chains.length && chains[at] != 0) {
        weight = chains[at];
        foldAbove = chains[at + 1];
        beneath = chains[at + 2];
      } else {
        weight = newestRow == Rows.END ? 0 : weight(table.get().propertyBytes(newestRow));
        foldAbove = 2 * weight + SLACK;
        beneath = newestRow == Rows.END ? UNKNOWN : 0;
      }
    }

    int newestRow() {
      return newestRow;
    }

    /** Returns its weight with the patch. */
    long weightAfter() {
      return weight + weight(patch.properties().utf8().remaining());
    }

    /** Returns whether all the record's versions and the patch together weigh no more than this. */
    boolean weighsAtMost(long limit) {
      return weightAfter() + lower.propertyBytesBound() <= limit
          || weightAfter() + beneath() <= limit;
    }

    /** Appends the patch, folds the chain if that is due, and returns the record's newest row. */
    int append() {
      int row = patch.append();
      weight = weightAfter();
      if (weight > foldAbove) {
        if (weight > beneath()) {
          FoldScope scope = FoldScope.ofMemTable(lower.isShared(), null);
          row = lower.read(() -> patch.fold(lower.under(memTable), scope)).getAsInt();
          weight = weight(table.get().propertyBytes(row));
        }
        foldAbove = Math.max(2 * weight, beneath) + SLACK;
      }
      if (3 * row >= chains.length) {
        chains = Arrays.copyOf(chains, 3 * (row + row / 2 + 8));
      }
      chains[3 * row] = saturated(weight);
      chains[3 * row + 1] = saturated(foldAbove);
      chains[3 * row + 2] = saturated(beneath);
      return row;
    }

    private long beneath() {
      if (beneath == UNKNOWN) {
        beneath = lower.read(this::weighBeneath);
      }
      return beneath;
    }

    private long weighBeneath() {
      long sum = 0;
      for (Versions<?> versions = patch.versions(lower.layers().toArray(Layer[]::new));
          versions.nextToFold(); ) {
        sum += weight(versions.propertyBytes());
      }
      return sum;
    }
  }
}
