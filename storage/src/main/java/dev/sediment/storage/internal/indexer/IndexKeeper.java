package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.indexed.ColumnSlot;
import dev.sediment.storage.internal.indexed.GraphIndex;
import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.UnusableIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a store's current topology index up to date with its layers. The indexing thread calls
 * {@link #step} repeatedly, and any thread may read the result. A failure here never stops the
 * store: queries read the segments instead, and a warning says why.
 */
final class IndexKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(IndexKeeper.class);
  private static final long VERIFY_INTERVAL = TimeUnit.MINUTES.toNanos(1);

  /** How much queries want an index. */
  enum Demand {
    /** None has for a long time, so its memory is freed. */
    NONE,
    /** None has lately. It is kept while it is valid, and costs ingest nothing. */
    PAST,
    CURRENT,
    /** A caller waits for it, and for each column that has been read. */
    AWAITED
  }

  private final IndexPolicy policy;
  private final IndexBuilder builder;
  private final Supplier<Moment> acquire;
  private final ColumnKeeper columns;
  private final BuildPacer pacer = new BuildPacer();
  // Those that snapshots may hold, the current one included.
  private final List<GraphIndex> open = new ArrayList<>();
  private long verifiedAt = System.nanoTime();
  private boolean outgrown;
  private boolean lastWasFull;
  private volatile @Nullable GraphIndex current;
  private volatile @Nullable String trouble;

  /** Takes what gives the store's newest moment, with a hold on its runs. */
  IndexKeeper(IndexPolicy policy, IndexBuilder builder, Supplier<Moment> acquire) {
    this.policy = policy;
    this.acquire = acquire;
    this.builder = builder;
    columns = new ColumnKeeper(builder);
  }

  @Nullable GraphIndex current() {
    return current;
  }

  /** Returns why the last index or one of its columns could not be built. */
  @Nullable String trouble() {
    return trouble;
  }

  /** Returns whether one of the current index's columns has been read since the last call. */
  boolean noteColumnUse(Demand demand) {
    GraphIndex index = current;
    return index != null && columns.noteUse(index, demand == Demand.AWAITED);
  }

  /** Does the next piece of work, and returns whether more is due. */
  boolean step(Demand demand) {
    open.removeIf(index -> !index.isHeld());
    verifyIfDue();
    OnDisk disk = OnDisk.of(acquire.get());
    try {
      return step(disk, demand);
    } finally {
      disk.runs().release();
    }
  }

  private boolean step(OnDisk disk, Demand demand) {
    GraphIndex index = current;
    if (index != null && (demand == Demand.NONE || !index.serves(disk.runs(), disk.order()))) {
      drop();
      index = null;
    }
    if (demand == Demand.NONE || demand == Demand.PAST) {
      return false;
    }
    if (index != null
        && !outgrown
        && !policy.suffices(disk.list(), index.topology().base().count())) {
      outgrown = true;
      pacer.outdated();
    }
    if ((index == null || outgrown) && (demand == Demand.AWAITED || pacer.isDue())) {
      return replace(disk);
    }
    return index != null && (follow(index) ? fillNextColumn(index, disk) : wasOvertaken(index));
  }

  /** Lets go of the current index. Snapshots keep it for as long as they hold it. */
  void drop() {
    if (current != null && !outgrown) {
      pacer.outdated();
    }
    release();
  }

  private void release() {
    GraphIndex index = current;
    if (index != null) {
      current = null;
      lastWasFull = index.marker().isFull();
      index.release();
    }
  }

  /** Verifies every byte of every open index. */
  private void verifyIfDue() {
    if (System.nanoTime() - verifiedAt < VERIFY_INTERVAL) {
      return;
    }
    for (GraphIndex index : open) {
      if (!index.isDamaged() && index.tryRetain()) {
        try {
          index.verify();
        } catch (BadFileException e) {
          UnusableIndex.report(e);
        } finally {
          index.release();
        }
      }
    }
    verifiedAt = System.nanoTime();
  }

  private boolean replace(OnDisk disk) {
    pacer.started();
    try {
      GraphIndex index = disk.runs().read(() -> findOrBuild(disk));
      release();
      outgrown = false;
      open.add(index);
      columns.carryOver(index);
      trouble = null;
      current = index;
      boolean covered = follow(index);
      pacer.ended();
      return covered || wasOvertaken(index);
    } catch (IndexBuilder.Outdated e) {
      pacer.ended();
      pacer.outdated();
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      report("The topology index", e);
      pacer.ended();
      pacer.failed();
      return false;
    }
  }

  /** After a delta has filled up, the next index leaves no run to its own. */
  private GraphIndex findOrBuild(OnDisk disk) {
    int all = disk.list().size();
    int weight =
        policy.deltaWeightBeside(
            open.stream()
                .filter(old -> !old.equals(current) && old.isHeld())
                .mapToLong(old -> old.marker().weight())
                .sum());
    GraphIndex found = builder.find(disk, lastWasFull ? all : 0, weight);
    return found != null
        ? found
        : builder.build(disk, lastWasFull ? all : policy.runsToIndex(disk.list()), weight);
  }

  /** Marks new rows now, so that no query has to. Returns whether the index could take them. */
  private boolean follow(GraphIndex index) {
    Moment now = acquire.get();
    try {
      return index.serves(now.runs(), now.graph().order())
          && now.runs().read(() -> index.cover(now, Long.MAX_VALUE, true)) != null;
    } catch (RuntimeException | OutOfMemoryError e) {
      report("The topology index", e);
      drop();
      pacer.failed();
      return false;
    } finally {
      now.runs().release();
    }
  }

  /** Returns whether an index that could not follow failed only because the runs have changed. */
  private boolean wasOvertaken(GraphIndex index) {
    return index.equals(current) && !index.marker().isFull();
  }

  private boolean fillNextColumn(GraphIndex index, OnDisk disk) {
    ColumnSlot slot = columns.nextMissing(index);
    if (slot == null) {
      return false;
    }
    try {
      if (!disk.runs().read(() -> columns.fill(index, slot, policy.budgetFor(disk.list())))) {
        drop();
      }
    } catch (IndexBuilder.Outdated e) {
      drop();
    } catch (RuntimeException | OutOfMemoryError e) {
      report("The column of " + slot.name(), e);
    }
    return true;
  }

  private void report(String what, Throwable cause) {
    Interrupts.check();
    boolean tooLarge = cause instanceof IndexTooLarge;
    String message =
        what
            + " was not built, because "
            + (tooLarge ? cause.getMessage() : "its build failed: " + cause)
            + ". Queries give the same answers, more slowly.";
    if (trouble == null) {
      LOG.warn("{}", message, tooLarge ? null : cause);
    }
    trouble = message;
  }
}
