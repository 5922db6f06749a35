package dev.sediment.storage.internal.compaction;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Order;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A k-way merge of sorted layers. Of the rows that sort equal, it returns only the newest. */
final class NewestRows<T extends Table> {
  /** The order of rows, with a prefix that settles nearly every comparison. */
  interface RowOrder<T> {
    long prefix(T table, int row);

    int compare(T table, int row, T other, int otherRow);
  }

  static final RowOrder<NodeTable> NODES =
      new RowOrder<>() {
        @Override
        public long prefix(NodeTable table, int row) {
          return table.high(row);
        }

        @Override
        public int compare(NodeTable table, int row, NodeTable other, int otherRow) {
          return Order.nodes(table, row, other, otherRow);
        }
      };

  static final RowOrder<EdgeTable> EDGES =
      new RowOrder<>() {
        @Override
        public long prefix(EdgeTable table, int row) {
          return table.fromHigh(row);
        }

        @Override
        public int compare(EdgeTable table, int row, EdgeTable other, int otherRow) {
          return Order.edges(table, row, other, otherRow);
        }
      };

  private final RowOrder<T> order;
  // Newest first. There are few, so a linear search beats a heap.
  private final List<Input> inputs = new ArrayList<>();
  private long rowsLeft;
  private long tombstonesRead;

  private int layer;
  private @Nullable T table;
  private int row;
  private boolean inOlderLayers;

  /** Starts with no layers. */
  NewestRows(RowOrder<T> order) {
    this.order = order;
  }

  /** Adds rows of a layer that is older than those added before, each shard's in key order. */
  void add(int layerNumber, List<T> shards, Function<T, Rows> selection) {
    add(layerNumber, shards, selection, shards.stream().mapToLong(Table::size).sum());
  }

  /** The same, for a selection that is known to have no more than this many rows. */
  void add(int layerNumber, List<T> shards, Function<T, Rows> selection, long count) {
    rowsLeft += count;
    if (count > 0) {
      inputs.add(new Input(layerNumber, shards.iterator(), selection));
    }
  }

  boolean next() {
    Input lowest = null;
    for (int i = 0; i < inputs.size(); i++) {
      Input input = inputs.get(i);
      if (input.row != Rows.END
          && (lowest == null || input.compareTo(lowest.prefix, lowest.shard, lowest.row) < 0)) {
        lowest = input;
      }
    }
    if (lowest == null) {
      return false;
    }
    long prefix = lowest.prefix;
    T shard = lowest.shard;
    layer = lowest.layer;
    table = shard;
    row = lowest.row;
    lowest.skip();
    inOlderLayers = false;
    for (int i = 0; i < inputs.size(); i++) {
      Input input = inputs.get(i);
      while (input.row != Rows.END && input.compareTo(prefix, shard, row) == 0) {
        inOlderLayers |= input.layer != layer;
        input.skip();
      }
    }
    return true;
  }

  /** Compares its current row with another merge's. */
  int compareTo(NewestRows<T> other) {
    return order.compare(table(), row, other.table(), other.row);
  }

  /** Returns whether an older layer has a row that sorts equal to the current one. */
  boolean isInOlderLayers() {
    return inOlderLayers;
  }

  int layer() {
    return layer;
  }

  T table() {
    return requireNonNull(table);
  }

  int row() {
    return row;
  }

  /** Returns how many rows can still follow the current one. */
  long rowsLeft() {
    return rowsLeft;
  }

  long tombstonesRead() {
    return tombstonesRead;
  }

  private final class Input {
    private final int layer;
    private final Iterator<T> shards;
    private final Function<T, Rows> selection;
    private T shard;
    private Rows rows;
    private int row;
    private long prefix;

    Input(int layer, Iterator<T> shards, Function<T, Rows> selection) {
      this.selection = selection;
      this.layer = layer;
      this.shards = shards;
      shard = shards.next();
      rows = selection.apply(shard);
      advance();
    }

    void skip() {
      rowsLeft--;
      tombstonesRead += shard.kind(row) == RowKind.TOMBSTONE ? 1 : 0;
      advance();
    }

    int compareTo(long otherPrefix, T other, int otherRow) {
      return prefix != otherPrefix
          ? Long.compareUnsigned(prefix, otherPrefix)
          : order.compare(shard, row, other, otherRow);
    }

    private void advance() {
      while ((row = rows.next()) == Rows.END && shards.hasNext()) {
        shard = shards.next();
        rows = selection.apply(shard);
      }
      prefix = row == Rows.END ? 0 : order.prefix(shard, row);
    }
  }
}
