package dev.sediment.storage.internal.indexed;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.column.ColumnFile;
import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.delta.Delta;
import dev.sediment.storage.internal.delta.Marker;
import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.io.RefCount;
import dev.sediment.storage.internal.io.VerifiedFile;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.topology.BaseRuns;
import dev.sediment.storage.internal.topology.Topology;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An open topology index, with its delta and its columns. The last release unmaps its files. If any
 * of them is damaged, this object is no longer used, and the intact files are opened again as a new
 * one.
 */
public final class GraphIndex {
  private static final int MOST_COLUMNS = 256;
  private static final int LONGEST_NAME = 1024;

  private final Topology topology;
  private final Marker marker;
  private final List<VerifiedFile> files = new CopyOnWriteArrayList<>();
  private final Map<ColumnName, ColumnSlot> columns = new ConcurrentHashMap<>();
  private final RefCount holders = new RefCount(() -> files.forEach(VerifiedFile::close));
  private volatile @Nullable BadFileException damage;

  /** Takes over an open file. The caller is its first holder. */
  public GraphIndex(BaseRuns base, VerifiedFile file, int deltaWeight) {
    topology = new Topology(base, file);
    marker = new Marker(topology, deltaWeight);
    files.add(file);
  }

  /** Returns its topology. */
  public Topology topology() {
    return topology;
  }

  /** Returns what keeps its delta. */
  public Marker marker() {
    return marker;
  }

  /** Returns the size of its topology's file. */
  public long topologyBytes() {
    return files.get(0).bytes().limit();
  }

  /** Returns the size of its columns' files. */
  public long columnBytes() {
    return columns().stream().mapToLong(ColumnSlot::bytes).sum();
  }

  /** Returns whether it is sound, describes the oldest of these runs, and can take new rows. */
  public boolean serves(RunSet runs, MappingOrder order) {
    return !isDamaged() && !marker.isFull() && topology.base().liesUnder(runs, order);
  }

  /** Returns the graph of a moment that it serves, or null as {@link Marker#cover} does. */
  public @Nullable IndexedGraph cover(Moment moment, long mostRows, boolean wait) {
    Delta.Horizon horizon = readTopology(() -> marker.cover(moment, mostRows, wait));
    return horizon == null ? null : new IndexedGraph(this, moment, horizon);
  }

  /**
   * Runs work that reads its files. If one of them is damaged, that is thrown in place of the
   * outcome.
   */
  public <T extends @Nullable Object> T read(Supplier<T> work) {
    return read(work, Integer.MAX_VALUE);
  }

  /** As {@link #read}, for work that reads no column. */
  public <T extends @Nullable Object> T readTopology(Supplier<T> work) {
    return read(work, 1);
  }

  /** Returns the columns that have been asked for. */
  public Collection<ColumnSlot> columns() {
    return columns.values();
  }

  /** Returns the place of a column. Beyond a few hundred, a new one is never filled. */
  public ColumnSlot column(ColumnName name) {
    ColumnSlot slot = columns.get(name);
    if (slot != null) {
      return slot;
    }
    return columns.size() < MOST_COLUMNS && name.property().length() <= LONGEST_NAME
        ? columns.computeIfAbsent(name, key -> new ColumnSlot(key, true))
        : new ColumnSlot(name, false);
  }

  /** Takes over the open file of a column. The caller is a holder. */
  public void fill(ColumnSlot slot, VerifiedFile file) {
    files.add(file);
    slot.fill(new ColumnFile(file), file.bytes().limit());
  }

  /** Returns whether one of its files was found to be damaged. */
  public boolean isDamaged() {
    return damage != null;
  }

  /** Verifies every byte of its files, and throws if one is damaged. */
  public void verify() {
    check(VerifiedFile::verify, Integer.MAX_VALUE);
  }

  /** Adds a holder, unless the last has already let go. */
  public boolean tryRetain() {
    return holders.tryRetain();
  }

  /** Returns whether it has a holder. */
  public boolean isHeld() {
    boolean held = tryRetain();
    if (held) {
      release();
    }
    return held;
  }

  /** Removes a holder. */
  public void release() {
    holders.release();
  }

  private <T extends @Nullable Object> T read(Supplier<T> work, int fileCount) {
    try {
      try {
        T result = work.get();
        check(VerifiedFile::requireEnd, fileCount);
        return result;
      } finally {
        MemoryFaults.raise();
      }
    } catch (IndexOutOfBoundsException
        | NullPointerException
        | BadFileException
        | InternalError e) {
      verify(); // This is what a wrong number or a lost page leads to.
      throw e;
    }
  }

  private void check(Consumer<VerifiedFile> check, int fileCount) {
    BadFileException known = damage;
    if (known != null) {
      throw known;
    }
    try {
      for (int i = 0; i < Math.min(fileCount, files.size()); i++) {
        check.accept(files.get(i));
      }
    } catch (BadFileException found) {
      damage = found;
      throw found;
    }
  }
}
