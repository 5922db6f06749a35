package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.delta.Marker;
import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.indexed.ColumnSlot;
import dev.sediment.storage.internal.indexed.GraphIndex;
import dev.sediment.storage.internal.indexed.IndexedGraph;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.model.IndexStats;
import dev.sediment.storage.model.Warning;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Provides snapshots with the store's topology index and columns, and runs the thread that builds
 * them. That thread starts when a query first needs an index, and is idle while there are no such
 * queries.
 */
public final class Indexer {
  private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long CURRENT_FOR = TimeUnit.MINUTES.toNanos(2);
  private static final long KEPT_FOR = TimeUnit.HOURS.toNanos(1);
  private static final int HOPS_THAT_WANT_AN_INDEX = 1_000;

  private final IndexPolicy policy;
  private final Supplier<Moment> head;
  private final IndexBuilder builder;
  private final IndexKeeper keeper;
  private final Queue<CountDownLatch> waiting = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread thread;
  private volatile long wantedAt;
  private volatile boolean closed;
  // Readers race for it. A lost count only delays the build.
  private int hopsWithoutIndex;

  /**
   * Starts nothing yet.
   *
   * @param owned whether this process may write to the folder
   * @param head gives the store's newest moment
   * @param acquire does the same, with a hold on its runs
   */
  public Indexer(
      StoreFolder folder,
      boolean owned,
      IndexPolicy policy,
      Supplier<Moment> head,
      Supplier<Moment> acquire) {
    this.policy = policy;
    this.head = head;
    builder = new IndexBuilder(new IndexFiles(folder, owned), policy, head);
    keeper = new IndexKeeper(policy, builder, acquire);
  }

  /** Removes the files of indexes whose runs are gone. Call it before any query. */
  public void removeOutdated() {
    builder.removeOutdated(OnDisk.of(head.get()));
  }

  /** Notes that a query wants an index. */
  public void want() {
    wantedAt = System.nanoTime();
    if (thread == null) {
      started();
    }
  }

  /** Notes a single hop that had no index. It takes many of them to be worth building one. */
  public void noteHopWithoutIndex() {
    if (++hopsWithoutIndex >= HOPS_THAT_WANT_AN_INDEX) {
      hopsWithoutIndex = 0;
      want();
    }
  }

  /**
   * Returns a moment's graph through the current index, if that can be had within the limits of
   * {@link Marker#cover}. The caller holds the moment's runs, and releases the index.
   */
  public @Nullable IndexedGraph attach(Moment moment, long mostRows, boolean wait) {
    GraphIndex index = keeper.current();
    if (index == null || !index.tryRetain()) {
      return null;
    }
    IndexedGraph graph = null;
    try {
      graph =
          index.serves(moment.runs(), moment.graph().order())
              ? index.cover(moment, mostRows, wait)
              : null;
    } catch (BadFileException e) {
      LOG.debug(
          "Found a damaged file while updating the topology index; reading the segments instead",
          e);
    } finally {
      if (graph == null) {
        index.release();
      } else {
        wantedAt = System.nanoTime();
      }
    }
    return graph;
  }

  /** Builds what is missing and waits for that. Returns whether there is an index in time. */
  public boolean await(long nanos) {
    CountDownLatch done = new CountDownLatch(1);
    wantedAt = System.nanoTime();
    waiting.add(done);
    try {
      Thread worker = started();
      if (worker == null) {
        return false;
      }
      LockSupport.unpark(worker);
      return done.await(nanos, TimeUnit.NANOSECONDS) && stats().ready();
    } catch (InterruptedException e) {
      throw Interrupts.cancelled();
    } finally {
      waiting.remove(done);
    }
  }

  /** Describes the current index. */
  public IndexStats stats() {
    Moment moment = head.get();
    GraphIndex index = keeper.current();
    return new IndexStats(
        index != null && index.serves(moment.runs(), moment.graph().order()),
        index == null ? 0 : index.topologyBytes(),
        index == null ? 0 : (int) index.columns().stream().filter(ColumnSlot::isFilled).count(),
        index == null ? 0 : index.columnBytes(),
        policy.budgetFor(moment.runs().manifest().runs()),
        builder.topologyBuilds(),
        builder.columnBuilds());
  }

  /** Returns why an index or a column is missing, until the next index has been built. */
  public Optional<Warning> warning() {
    return Optional.ofNullable(keeper.trouble())
        .map(message -> new Warning("indexes_unavailable", message));
  }

  /** Ends the thread and waits for it, even if the caller is interrupted. */
  public void close() {
    synchronized (this) {
      closed = true;
    }
    Thread worker = thread;
    boolean interrupted = false;
    while (worker != null && worker.isAlive()) {
      worker.interrupt();
      try {
        worker.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the thread, or null if there are to be no indexes. */
  private synchronized @Nullable Thread started() {
    if (closed || policy.budget() == 0) {
      return null;
    }
    Thread worker = thread;
    if (worker == null) {
      worker = new Thread(this::work, "sediment-index");
      worker.setDaemon(true);
      worker.start();
      thread = worker;
    }
    return worker;
  }

  private void work() {
    try {
      while (!closed) {
        List<CountDownLatch> served = List.copyOf(waiting);
        while (step(served.stream().anyMatch(waiting::contains))) {
          Interrupts.check();
        }
        waiting.removeAll(served);
        served.forEach(CountDownLatch::countDown);
        if (waiting.isEmpty()) {
          LockSupport.parkNanos(TICK);
        }
      }
    } catch (CancellationException e) {
      LOG.debug("The store is closing", e);
    } catch (RuntimeException | Error e) {
      LOG.error(
          "The indexing thread failed; queries run without the topology index and columns"
              + " until the store is opened again",
          e);
    } finally {
      closed = true;
      keeper.drop();
      waiting.forEach(CountDownLatch::countDown);
    }
  }

  private boolean step(boolean awaited) {
    if (keeper.noteColumnUse(demand(awaited))) {
      wantedAt = System.nanoTime();
    }
    return keeper.step(demand(awaited));
  }

  private IndexKeeper.Demand demand(boolean awaited) {
    long idle = System.nanoTime() - wantedAt;
    if (awaited) {
      return IndexKeeper.Demand.AWAITED;
    } else if (idle < CURRENT_FOR) {
      return IndexKeeper.Demand.CURRENT;
    }
    return idle < KEPT_FOR ? IndexKeeper.Demand.PAST : IndexKeeper.Demand.NONE;
  }
}
