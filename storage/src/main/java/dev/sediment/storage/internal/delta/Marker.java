package dev.sediment.storage.internal.delta;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.layer.Detaches;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.topology.Topology;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Updates a {@link Delta} to cover a given {@link Moment}, by marking the rows that it has not seen
 * yet. Thread-safe.
 */
public final class Marker {
  private static final int REMEMBERED_LAYERS = 256;

  /** A MemTable by its number, or a run by the id of its first segment. */
  private record LayerId(boolean memTable, long number) {}

  /** The rows of a layer, by the part of it that they are in. */
  private record Extent(int nodes, int edges, int nodeParts, int edgeParts, int detaches) {
    static final Extent NONE = new Extent(0, 0, 0, 0, 0);

    static Extent of(Layer layer) {
      Detaches detaches = layer.detaches();
      return new Extent(
          rows(layer.nodes()),
          rows(layer.edges()),
          rows(layer.contributions().nodes()),
          rows(layer.contributions().edges()),
          detaches == null ? 0 : detaches.size());
    }

    /** The parts of a MemTable grow together, so of two of its extents one covers the other. */
    long total() {
      return (long) nodes + edges + nodeParts + edgeParts + detaches;
    }

    private static int rows(List<? extends Table> tables) {
      long rows = 0;
      for (Table table : tables) {
        rows += table.size();
      }
      return (int) Math.min(rows, Integer.MAX_VALUE);
    }
  }

  private record Covered(long sequence, Delta.Horizon horizon) {}

  private final int baseRuns;
  private final int mostWeight;
  private final Delta delta;
  private final RowMarks marks;
  private final ReentrantLock lock = new ReentrantLock();
  // In order of use. Forgetting a layer is harmless: its rows are marked again.
  private final Map<LayerId, Extent> marked = new LinkedHashMap<>(16, 0.75f, true);
  private volatile @Nullable Covered last;
  private volatile boolean full;
  private volatile int weight;

  /** Starts an empty delta, which may grow to this {@link Delta#weight}. */
  public Marker(Topology topology, int mostWeight) {
    this.mostWeight = mostWeight;
    baseRuns = topology.base().count();
    delta = new Delta(topology, mostWeight);
    marks = new RowMarks(topology, delta);
  }

  /** Returns its delta. */
  public Delta delta() {
    return delta;
  }

  /** Returns the larger of the weights of the delta and of its answers. */
  public int weight() {
    return Math.max(weight, delta.answers());
  }

  /** Returns whether the delta can grow no more, and so will cover no later moment. */
  public boolean isFull() {
    return full;
  }

  /**
   * Covers a moment whose runs end with the index's, and which the caller holds.
   *
   * @param mostRows the most rows to mark for that
   * @param wait whether to wait for another thread that is marking
   * @return null if it cannot within those limits
   */
  public Delta.@Nullable Horizon cover(Moment moment, long mostRows, boolean wait) {
    Covered known = last;
    if (known != null && known.sequence() == moment.sequence()) {
      return known.horizon();
    } else if (!acquire(wait)) {
      return null;
    }
    try {
      long unmarked = unmarkedRows(moment);
      if (unmarked > mostRows || (unmarked > 0 && (full || !markAll(moment)))) {
        return null;
      }
      Delta.Horizon horizon = delta.horizon();
      last = new Covered(moment.sequence(), horizon);
      return horizon;
    } finally {
      weight = delta.weight();
      lock.unlock();
    }
  }

  private long unmarkedRows(Moment moment) {
    List<Layer> layers = moment.graph().layers();
    long rows = 0;
    for (int i = 0; i < layers.size() - baseRuns; i++) {
      Extent done = marked.getOrDefault(id(moment, i), Extent.NONE);
      rows += Math.max(0, Extent.of(layers.get(i)).total() - done.total());
    }
    return rows;
  }

  /** Goes from the oldest layer up, so that a row finds the places of those that it replaces. */
  private boolean markAll(Moment moment) {
    List<Layer> layers = moment.graph().layers();
    boolean sound = false;
    try {
      for (int i = layers.size() - baseRuns - 1; i >= 0 && !full; i--) {
        mark(layers.get(i), id(moment, i), moment.sequence());
      }
      sound = true;
    } catch (CancellationException betweenTwoRows) {
      sound = true;
      throw betweenTwoRows;
    } finally {
      full |= !sound; // A row that was read wrongly, or marked by half, spoils the delta.
    }
    return !full;
  }

  private void mark(Layer layer, LayerId id, long sequence) {
    Extent done = marked.getOrDefault(id, Extent.NONE);
    Extent all = Extent.of(layer);
    if (all.total() <= done.total()) {
      return;
    }
    Layer parts = layer.contributions();
    each(layer.nodes(), done.nodes(), (table, row) -> marks.node(table, row, false, sequence));
    each(parts.nodes(), done.nodeParts(), (table, row) -> marks.node(table, row, true, sequence));
    each(parts.edges(), done.edgeParts(), (table, row) -> marks.edge(table, row, true, sequence));
    each(layer.edges(), done.edges(), (table, row) -> marks.edge(table, row, false, sequence));
    for (int mark = done.detaches(); mark < all.detaches() && hasRoom(); mark++) {
      marks.detach(requireNonNull(layer.detaches()).key(mark), sequence);
    }
    MemoryFaults.raise();
    if (!full) {
      marked.put(id, all);
    }
    if (marked.size() > REMEMBERED_LAYERS) {
      marked.remove(marked.keySet().iterator().next());
    }
  }

  /** Only a MemTable is ever marked in part, and it has one table of each kind. */
  private <T extends Table> void each(List<T> tables, int firstRow, ObjIntConsumer<T> mark) {
    for (T table : tables) {
      for (int row = firstRow; row < table.size() && hasRoom(); row++) {
        mark.accept(table, row);
      }
    }
  }

  private boolean hasRoom() {
    Interrupts.check();
    if (delta.weight() > mostWeight) {
      full = true;
    }
    return !full;
  }

  private static LayerId id(Moment moment, int layer) {
    int run = layer - moment.memTables().size();
    if (run < 0) {
      return new LayerId(true, moment.memTables().get(layer));
    }
    List<SegmentRef> segments = moment.runs().manifest().runs().get(run).segments();
    return new LayerId(false, segments.isEmpty() ? 0 : segments.get(0).id());
  }

  private boolean acquire(boolean wait) {
    if (!wait) {
      return lock.tryLock();
    }
    try {
      lock.lockInterruptibly();
      return true;
    } catch (InterruptedException e) {
      throw Interrupts.cancelled();
    }
  }
}
