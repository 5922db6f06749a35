package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.layer.GraphRow;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.read.Contributions;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.Versions;
import dev.sediment.storage.internal.segment.SegmentWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Merges the nodes or the edges of some layers. It reads direct writes and parts as two sorted
 * streams, and writes one row for all that they have at the same sort key.
 */
abstract class TableMerge<T extends Table, R extends GraphRow<R>> {
  private static final long MAX_SHARD_STRING_BYTES = 512 << 20;
  // Folded and merged properties, and lists of parts, are the only texts that live on the heap.
  private static final long MAX_SHARD_HEAP_BYTES = 32 << 20;
  private static final int FOLDED_ROW_OVERHEAD = 80;

  final Layer[] layers;
  final FoldScope scope;
  final NewestRows<T> direct;
  private final NewestRows<T> contributed;
  private final Merge merge;
  private final int rowLimit;
  private final Contributions inScope;
  private final Contributions beneath;
  private @Nullable SegmentWriter<R> shard;
  private long foldedBytes;
  private long tombstonesWritten;

  TableMerge(
      Merge merge, NewestRows.RowOrder<T> order, Function<Layer, List<T>> tables, int rowLimit) {
    this.merge = merge;
    this.rowLimit = rowLimit;
    layers = merge.layers().toArray(Layer[]::new);
    scope = merge.scope();
    inScope = contributions(0, scope.layers());
    beneath = contributions(scope.layers(), layers.length);
    direct = new NewestRows<>(order);
    contributed = new NewestRows<>(order);
    for (int layer = 0; layer < scope.layers(); layer++) {
      direct.add(layer, tables.apply(layers[layer]), TableMerge::directRows);
      contributed.add(
          layer,
          tables.apply(layers[layer].contributions()),
          table -> table.sorted().filter(row -> !table.parts(row).isEmpty()));
    }
  }

  /** Returns what to write for a record's newest direct write, or null for nothing. */
  abstract @Nullable R directRow(int layer, T table, int row);

  /** Returns a row in the same place with no direct write, and these values. */
  abstract R rowOfParts(T table, int row, RowValues values);

  /**
   * Returns the parts, in the merged layers, of the record that a merge of their contributions
   * stands at.
   */
  abstract List<Part> partsInScope(Contributions inScope, NewestRows<T> at);

  /** Returns the parts of a row's record. */
  abstract List<Part> parts(Contributions contributions, T table, int row);

  /** Returns whether a part of a row's record belongs in the row's place in the order. */
  abstract boolean belongsAt(Part part, T table, int row);

  abstract SegmentWriter<R> newShard(int capacity);

  /** Returns whether a row may begin a new shard. */
  abstract boolean mayCutBefore(R next, SegmentWriter<R> full);

  /** Runs it, and returns how many tombstones it read and did not write. */
  final long run() {
    boolean moreDirect = direct.next();
    boolean moreContributed = contributed.next();
    while (moreDirect || moreContributed) {
      Interrupts.check();
      int order = !moreContributed ? -1 : !moreDirect ? 1 : direct.compareTo(contributed);
      R row = order > 0 ? null : directRow(direct.layer(), direct.table(), direct.row());
      List<Part> all = order < 0 ? List.of() : partsInScope(inScope, contributed);
      List<Part> parts =
          all.isEmpty() ? all : partsToWrite(all, contributed.table(), contributed.row());
      if (!parts.isEmpty()) {
        write(row, parts, parts.size() < all.size());
      } else if (row != null) {
        write(row);
      }
      if (row != null) {
        tombstonesWritten += row.kind() == RowKind.TOMBSTONE ? 1 : 0;
        boolean folded = RowKind.isPatch(direct.table().kind(direct.row()));
        foldedBytes += folded ? row.values().properties().length() + FOLDED_ROW_OVERHEAD : 0;
      }
      moreDirect = order <= 0 ? direct.next() : moreDirect;
      moreContributed = order >= 0 ? contributed.next() : moreContributed;
    }
    emit();
    return direct.tombstonesRead() - tombstonesWritten;
  }

  /** Returns whether a tombstone of this record has, or may yet get, a version beneath to hide. */
  final boolean mayHide(Versions<?> versions) {
    return !scope.merge() || versions.findLiveFrom(scope.layers());
  }

  static Rows directRows(Table table) {
    return table.sorted().filter(row -> table.kind(row) != RowKind.ABSENT);
  }

  private List<Part> partsToWrite(List<Part> all, T table, int row) {
    List<Part> parts = new ArrayList<>(all);
    parts.removeIf(part -> !belongsAt(part, table, row) || isSpent(part, table, row));
    parts.sort(merge.order());
    return parts;
  }

  /** Returns whether a part changes no count, and has no values that an older row could need. */
  private boolean isSpent(Part part, T table, int row) {
    return part.count() == 0
        && !part.permanent()
        && scope.merge()
        && parts(beneath, table, row).stream()
            .noneMatch(older -> older.mapping().equals(part.mapping()) && older.isLive());
  }

  /**
   * Writes a row with parts. Its columns hold its first part, and its list the others. In the
   * oldest run the columns hold the merged record instead, for other readers of SGV2.
   *
   * @param split whether the record may have parts in other rows of the run
   */
  private void write(@Nullable R directRow, List<Part> parts, boolean split) {
    List<Part> withValues = new ArrayList<>(parts);
    withValues.removeIf(part -> part.table() == null);
    boolean several = withValues.size() + (directRow == null ? 0 : 1) > 1;
    boolean merged = several && scope.merge() && scope.layers() == layers.length;
    Part inColumns = directRow != null || merged || withValues.isEmpty() ? null : withValues.get(0);
    PartList list = new PartList();
    if (merged && directRow != null) {
      list.addDirect(directRow.values());
    }
    for (Part part : parts) {
      if (inColumns != null && part.mapping().equals(inColumns.mapping())) {
        list.addInColumns(part);
      } else {
        list.addInline(part);
      }
    }
    R row =
        directRow != null
            ? directRow
            : rowOfParts(
                contributed.table(),
                contributed.row(),
                inColumns == null ? RowValues.NONE : inColumns.values());
    if (split) {
      list.markSplit();
    }
    row = merged ? row.with(row.kind(), Contributions.merge(directRow, withValues)) : row;
    write(row).addParts(list.toText(), several);
    foldedBytes += merged ? row.values().properties().length() + FOLDED_ROW_OVERHEAD : 0;
  }

  private SegmentWriter<R> write(R row) {
    if (shard == null || (isFull(shard) && mayCutBefore(row, shard))) {
      emit();
      shard =
          newShard((int) Math.min(rowLimit + 16, direct.rowsLeft() + contributed.rowsLeft() + 2));
    }
    shard.add(row);
    return shard;
  }

  private boolean isFull(SegmentWriter<R> writer) {
    return writer.rows() >= rowLimit
        || writer.strings().size() >= 64 + merge.shardRows() + merge.shardRows() / 2
        || writer.strings().bytes() >= MAX_SHARD_STRING_BYTES
        || foldedBytes + writer.partBytes() >= MAX_SHARD_HEAP_BYTES;
  }

  private void emit() {
    if (shard != null) {
      merge.output().accept(shard);
      shard = null;
      foldedBytes = 0;
    }
  }

  private Contributions contributions(int first, int end) {
    return new Contributions(
        merge.layers().subList(first, end).stream().map(Layer::contributions).toArray(Layer[]::new),
        merge.order());
  }
}
