package dev.sediment.storage.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.compaction.CompactionPolicy;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Coordinates writers, the flusher and the adoption of new manifests, under one lock that guards
 * the {@link LayerStack}. Every change ends with one volatile write of a {@link View}, and readers
 * use only that, without the lock.
 *
 * <p>The lock is never held during a flush or a commit. It is held while a write downloads a
 * damaged segment that it must read, which is retried for ten seconds at most.
 */
public final class WriteBuffer {
  private static final Logger LOG = LoggerFactory.getLogger(WriteBuffer.class);

  private final EngineSettings settings;
  private final String name;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition flusherWork = lock.newCondition();
  private final Condition progress = lock.newCondition();

  private final LayerStack layers;
  private final Listeners retirements = new Listeners();
  private final Backlog backlog;

  /** Generations up to this one are wanted on disk now. */
  private long requested;

  private boolean droppedSinceFlush;
  private boolean closing;
  private volatile boolean closed;

  private volatile @Nullable StoreException failure;
  private volatile View view;
  private volatile @Nullable Generation oldestUncommitted;

  /** Takes over the caller's hold on the runs. */
  WriteBuffer(EngineSettings settings, String name, RunSet runs) {
    this.settings = settings;
    this.name = name;
    this.backlog = new Backlog(settings.flushInterval());
    this.layers = new LayerStack(settings, runs);
    this.view = layers.view();
  }

  /** Returns the current view, without a hold on its runs. */
  public View view() {
    return view;
  }

  /** Returns the current view. The caller releases its runs. */
  public View acquire() {
    while (true) {
      requireOpen();
      View current = view;
      if (current.runs().tryRetain()) {
        return current;
      }
    }
  }

  /** Returns who is told, outside the lock, after a MemTable has been committed or dropped. */
  public Listeners retirements() {
    return retirements;
  }

  /** Applies a batch, after waiting for room, and returns its stale rows. */
  public List<RowUpdate> write(Batch batch) {
    lock.lock();
    try {
      awaitWritable(layers::hasRoom, Long.MAX_VALUE);
      if (closing) {
        throw closedError();
      }

      Optional<Partition> moved = Generation.firstMismatch(batch.expected(), view.positions());
      if (moved.isPresent()) {
        throw new FencedException(
            "The batch expects partition "
                + moved.get()
                + " to have "
                + describe(requireNonNull(batch.expected().get(moved.get())).orElse(null))
                + ", but the store has "
                + describe(view.positions().get(moved.get()))
                + "; resume from the store's position");
      }
      if (batch.isEmpty()) {
        return List.of();
      } else if (layers.active().isEmpty()) {
        flusherWork.signal();
      }
      List<RowUpdate> stale = append(batch);
      publish();
      return stale;
    } finally {
      lock.unlock();
    }
  }

  /** Waits until a write would not have to. */
  public boolean awaitCapacity(long nanos) {
    return locked(() -> awaitWritable(layers::hasRoom, nanos));
  }

  /** Waits until all writes so far are durable. */
  public boolean flush(long nanos) {
    return locked(
        () -> {
          long target = requestFlush();
          if (!awaitWritable(() -> layers.lastSettled() >= target, nanos)) {
            return false;
          } else if (droppedSinceFlush) {
            droppedSinceFlush = false;
            throw new FencedException(
                "Another writer of " + name + " committed first; unflushed changes were dropped");
          }
          return true;
        });
  }

  /** Makes all writes so far due, and returns the last generation that has any. */
  long requestFlush() {
    return locked(
        () -> {
          requested = layers.lastWritten();
          backlog.end();
          flusherWork.signal();
          return requested;
        });
  }

  /** Waits until a record has been applied. */
  public boolean awaitApplied(Partition partition, long offset, long nanos) {
    BooleanSupplier applied =
        () -> {
          requireOpen();
          Position position = view.positions().get(partition);
          return position != null && position.nextOffset() > offset;
        };
    return applied.getAsBoolean() || locked(() -> await(progress, applied, nanos));
  }

  /** Returns how long the oldest change has waited for its commit. It takes no lock. */
  Duration uncommittedAge() {
    Generation oldest = oldestUncommitted;
    return oldest == null ? Duration.ZERO : Duration.ofNanos(oldest.ageNanos());
  }

  boolean hasBacklog() {
    return backlog.isOn();
  }

  /** Returns the count of the dead rows of runs that hops have passed. */
  LongAdder deadRowsRead() {
    return layers.deadRowsRead();
  }

  /** Returns the warnings about writes. */
  Collection<Warning> warnings() {
    return layers.warnings().all();
  }

  /** Returns the first failure. */
  public @Nullable StoreException failure() {
    return failure;
  }

  /** Stops all writing. Reads go on. */
  void fail(StoreException cause) {
    update(
        () -> {
          if (failure == null) {
            failure = cause;
            LOG.error("The store {} has stopped writing", name, cause);
          }
          progress.signalAll();
        });
  }

  /** Waits until a generation is due, by size, age or request, and returns it frozen. */
  Generation awaitFrozen() {
    return locked(
        () -> {
          while (true) {
            requireWritable();
            Generation active = layers.active();
            long untilOld =
                TimeUnit.NANOSECONDS.convert(settings.flushInterval()) - active.ageNanos();
            if (layers.frozen() == null
                && !active.isEmpty()
                && (untilOld <= 0 || requested >= active.number())) {

              layers.freeze();
              publish();
            }
            Generation frozen = layers.frozen();
            List<Run> onDisk = layers.runs().manifest().runs();
            if (frozen != null
                && (closing
                    || !CompactionPolicy.isBehind(onDisk, settings.compactionThreshold()))) {
              return frozen;
            }
            sleep(flusherWork, frozen != null || active.isEmpty() ? Long.MAX_VALUE : untilOld);
          }
        });
  }

  /** Returns whether a generation is still the one to flush: neither committed nor dropped. */
  boolean isFrozen(Generation generation) {
    return locked(() -> generation.equals(layers.frozen()));
  }

  /**
   * Moves to a newer manifest, and takes over the caller's hold on its runs. If the unflushed
   * changes do not continue from its positions, they go in the same publish.
   *
   * @param flushed how the frozen generation's commit ended, if that led to this manifest
   */
  void install(RunSet newer, CommitLog.@Nullable Outcome flushed) {
    long settled = locked(layers::lastSettled);
    RunSet older =
        locked(
            () -> {
              if (failure != null) {
                return newer;
              }
              RunSet replaced = layers.replaceRuns(newer, flushed == CommitLog.Outcome.COMMITTED);
              if (flushed == CommitLog.Outcome.UNKNOWN || !layers.continuesRuns()) {
                LOG.info(
                    "Another writer of {} has changed a partition's position; dropping"
                        + " unflushed changes, which must be written again from the committed"
                        + " positions",
                    name);
                droppedSinceFlush = true;
                layers.dropUnflushed();
              }
              publish();
              flusherWork.signal();
              return replaced;
            });
    older.release();
    if (locked(layers::lastSettled) != settled) {
      retirements.tell();
    }
  }

  /** Refuses further writes, and lets the last flush pass even if compaction is behind. */
  void beginClose() {
    update(() -> closing = true);
  }

  /** Lets go of the runs and the MemTables. No background thread may be running. */
  void close() {
    update(
        () -> {
          closed = true;
          layers.dropUnflushed();
          publish();
          layers.runs().release();
        });
  }

  private List<RowUpdate> append(Batch batch) {
    try {
      return layers.append(batch);
    } catch (RuntimeException | Error e) {
      if (layers.isShared()
          && (e instanceof StoreException || e instanceof CancellationException)) {
        LOG.warn(
            "Dropping unflushed changes of {}, since a write cannot read a segment: {}",
            name,
            e.getMessage());
        droppedSinceFlush = true;
        layers.dropActive();
        publish();
        throw new BatchAbandoned(layers.runs().manifest(), (RuntimeException) e);
      }
      // Part of the batch is in the MemTable. A failed store publishes and commits nothing more.
      StoreException cause = new StoreException("Cannot apply a batch", e);
      fail(cause);
      throw cause;
    }
  }

  private void publish() {
    if (layers.frozen() == null && !layers.hasRoom()) {
      backlog.noteFull(layers.active().ageNanos());
      layers.freeze();
      flusherWork.signal();
    }
    Generation oldest = Objects.requireNonNullElse(layers.frozen(), layers.active());
    oldestUncommitted = oldest.isEmpty() ? null : oldest;
    view = layers.view();
    progress.signalAll();
  }

  private boolean awaitWritable(BooleanSupplier done, long nanos) {
    return await(
        progress,
        () -> {
          requireWritable();
          return done.getAsBoolean();
        },
        nanos);
  }

  private void requireWritable() {
    requireOpen();
    if (failure != null) {
      throw new StoreException("The store " + name + " has stopped writing", failure);
    }
  }

  private void requireOpen() {
    if (closed) {
      throw closedError();
    }
  }

  private static String describe(@Nullable Position position) {
    return position == null
        ? "no position"
        : "the next offset "
            + position.nextOffset()
            + (position.topicId() == null ? "" : " in topic id " + position.topicId());
  }

  private IllegalStateException closedError() {
    return new IllegalStateException("The store " + name + " is closed");
  }

  private static boolean await(Condition condition, BooleanSupplier done, long nanos) {
    for (long left = nanos; !done.getAsBoolean(); left = sleep(condition, left)) {
      if (left <= 0) {
        return false;
      }
    }
    return true;
  }

  @SuppressWarnings("WaitNotInLoop") // Both callers loop.
  private static long sleep(Condition condition, long nanos) {
    try {
      return condition.awaitNanos(nanos);
    } catch (InterruptedException e) {
      throw Interrupts.cancelled();
    }
  }

  private void update(Runnable action) {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock();
    }
  }

  private <T> T locked(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      lock.unlock();
    }
  }
}
