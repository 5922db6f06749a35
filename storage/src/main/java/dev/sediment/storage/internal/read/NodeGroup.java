package dev.sediment.storage.internal.read;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.Prefetch;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest versions of a few entities together. A search is mostly waiting for memory, so
 * all of them take each step before any takes the next; see {@link Prefetch}. A set of entities is
 * an int with a bit for each.
 */
public final class NodeGroup {
  private final Layer[] layers;
  private final @Nullable Contributions contributions;
  private final NodeTable[] tables;
  private final int[] rows;
  // The parts of those that the last search found without a direct write.
  private final List<List<Part>> parts;
  private int contributed;

  NodeGroup(Layer[] layers, @Nullable Contributions contributions, int capacity) {
    this.contributions = contributions;
    this.layers = layers;
    tables = new NodeTable[capacity];
    rows = new int[capacity];
    parts = new ArrayList<>(Collections.nCopies(contributions == null ? 0 : capacity, List.of()));
  }

  /** Returns the set of those that exist. Keys come as pairs of halves, the high one first. */
  public int find(long[] keys, int start, int count) {
    int open = (int) ((1L << count) - 1);
    int found = 0;
    for (int layer = 0; layer < layers.length; layer++) {
      int asked = locate(layers, layer, keys, start, open & ~found);
      for (int left = asked; left != 0; left &= left - 1) {
        int i = Integer.numberOfTrailingZeros(left);
        rows[i] = tables[i].find(keys[start + 2 * i], keys[start + 2 * i + 1]);
        found |= rows[i] == Rows.END ? 0 : 1 << i;
      }
    }
    int live = 0;
    for (int left = found; left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      live |= tables[i].kind(rows[i]) == RowKind.TOMBSTONE ? 0 : 1 << i;
    }
    contributed =
        contributions == null ? 0 : findContributed(contributions, keys, start, open & ~live);
    return live | contributed;
  }

  private int findContributed(Contributions all, long[] keys, int start, int wanted) {
    locate(all.layers, all.layers.length - 1, keys, start, wanted);
    int live = 0;
    for (int left = wanted; left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      List<Part> found = all.liveOfEntity(keys[start + 2 * i], keys[start + 2 * i + 1]);
      if (!found.isEmpty()) {
        tables[i] = (NodeTable) requireNonNull(found.get(0).table());
        rows[i] = found.get(0).row();
        parts.set(i, found);
        live |= 1 << i;
      }
    }
    return live;
  }

  /** Starts to fetch the ids of a set that was found. */
  void prefetchIds(int set) {
    for (int left = set; left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      tables[i].prefetchId(rows[i]);
    }
  }

  /** Returns the id of one that was found. */
  String id(int index) {
    return tables[index].text(rows[index], NodeColumn.ID).toString();
  }

  /** Returns the type of one that was found. */
  String type(int index) {
    return CommonTexts.decode(
        (contributed & 1 << index) == 0
            ? tables[index].text(rows[index], NodeColumn.TYPE)
            : Contributions.type(parts.get(index)));
  }

  /**
   * Returns the set of those that a layer may hold, notes their tables and starts to fetch their
   * keys.
   */
  private int locate(Layer[] among, int layer, long[] keys, int start, int wanted) {
    int asked = 0;
    for (int left = wanted; left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      long high = keys[start + 2 * i];
      NodeTable table = NodeVersions.tableFor(among, layer, high, keys[start + 2 * i + 1]);
      if (table != null) {
        table.locate(high);
        tables[i] = table;
        asked |= 1 << i;
      }
    }
    for (int left = asked; left != 0; left &= left - 1) {
      int i = Integer.numberOfTrailingZeros(left);
      tables[i].prefetchKeys(keys[start + 2 * i]);
    }
    return asked;
  }
}
