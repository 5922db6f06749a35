package dev.sediment.storage.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.error.LocationUnreachableException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.SharedRepository;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.model.CompactionResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads of an open store: one flushes, one compacts and builds equality indexes, and one
 * polls for other writers' commits. Flushes and compactions never write files on a caller's thread,
 * so interrupting a caller cannot break one.
 */
public final class Background {
  private static final Logger LOG = LoggerFactory.getLogger(Background.class);
  private static final Duration MAINTENANCE_INTERVAL = Duration.ofSeconds(1);
  private static final Duration REVERIFY_INTERVAL = Duration.ofMinutes(1);
  private static final Duration UNREACHABLE_PATIENCE = Duration.ofSeconds(10);

  private final Engine engine;
  private final ScheduledExecutorService flushThread = thread("flush");
  private final ScheduledExecutorService compactThread = thread("compact");
  private final ScheduledExecutorService followThread = thread("follow");
  private final AtomicBoolean maintenanceQueued = new AtomicBoolean();
  private volatile boolean stopping;
  private volatile @Nullable StoreException followFailure;

  /** Starts the threads that this kind of store needs. */
  public Background(Engine engine) {
    this.engine = engine;
    if (writes()) {
      flushThread.execute(reporting("Flush", this::flushForever));
    }
    if (engine.ownsFolder()) {
      repeat(compactThread, MAINTENANCE_INTERVAL, reporting("Compaction", this::maintain));
    }
    repeat(compactThread, REVERIFY_INTERVAL, engine.lender::forgetVerified);
    if (follows()) {
      repeat(
          followThread,
          engine.settings.refreshInterval(),
          reporting("Reading other writers' commits", this::follow));
    }
    if (writes() && engine.repository instanceof SharedRepository shared) {
      Janitor janitor = new Janitor(engine.head, shared, engine.claims);
      repeat(
          followThread,
          engine.settings.tuning().sweepInterval(),
          reporting("Clean-up", janitor::sweep));
      repeat(followThread, MAINTENANCE_INTERVAL, reporting("Compaction", engine.claims::renew));
    }
  }

  /** Merges everything, and waits for that. */
  public CompactionResult compact() {
    return await(submit(compactThread, "Compaction", engine.compactor::compactAll), () -> {});
  }

  /** Adopts other writers' commits, and waits for that unless their location stays unreachable. */
  public void refresh() {
    if (!follows()) {
      return;
    }
    long start = System.nanoTime();
    Supplier<Boolean> task =
        () -> {
          follow();
          return true;
        };
    await(
        submit(followThread, "Reading other writers' commits", task),
        () -> {
          String trouble = engine.repository.trouble();
          if (trouble != null && System.nanoTime() - start > UNREACHABLE_PATIENCE.toNanos()) {
            throw new StoreException(trouble);
          }
        });
    StoreException failure = followFailure;
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Returns what to tell the writer of a batch that was abandoned. It can resume, as after a fence,
   * unless the shared location should have a good copy of the segment and does not.
   */
  public RuntimeException explain(BatchAbandoned abandoned) {
    engine.buffer.retirements().tell();
    RuntimeException cause = (RuntimeException) requireNonNull(abandoned.getCause());
    if (cause instanceof CancellationException) {
      return cause;
    } else if (!(cause instanceof LocationUnreachableException)) {
      refresh();
      if (engine.head.manifest().version() == abandoned.manifestVersion) {
        return report("Applying a batch", cause);
      }
    }
    return new FencedException(
        "Unflushed changes were dropped, since a write could not read a segment: "
            + cause.getMessage());
  }

  /** Returns why the store has stopped writing, or why it cannot follow at the moment. */
  public @Nullable StoreException failure() {
    StoreException failure = engine.buffer.failure();
    return failure != null ? failure : followFailure;
  }

  /** Refuses further writes, and makes the earlier ones durable. Returns false on time-out. */
  public boolean finalFlush(long nanos) {
    engine.buffer.beginClose();
    return engine.buffer.flush(nanos);
  }

  /** Interrupts the threads and waits for them, even if the caller is interrupted. */
  public void stop() {
    stopping = true;
    List<ExecutorService> threads = List.of(flushThread, compactThread, followThread);
    for (ExecutorService thread : threads) {
      thread.shutdownNow().forEach(task -> ((Future<?>) task).cancel(false));
    }
    boolean interrupted = false;
    for (ExecutorService thread : threads) {
      while (!thread.isTerminated()) {
        try {
          if (!thread.awaitTermination(1, TimeUnit.MINUTES)) {
            LOG.warn(
                "Still waiting for the background threads of the store {} to stop",
                engine.repository.name());
          }
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean writes() {
    return engine.role == Engine.Role.WRITER;
  }

  private boolean follows() {
    return !writes() || engine.settings.location() != null;
  }

  private void flushForever() {
    while (engine.buffer.failure() == null) {
      engine.flusher.flushNext();
      if (maintenanceQueued.compareAndSet(false, true)) {
        compactThread.execute(reporting("Compaction", this::maintain));
      }
    }
  }

  private void maintain() {
    maintenanceQueued.set(false);
    if (writes()) {
      engine.compactor.compactIfDue();
    }
    engine.compactor.buildIndexes();
  }

  /**
   * A follower keeps its last good state and tries again; a writer that cannot follow must stop.
   */
  private void follow() {
    try {
      engine.head.refresh();
      followFailure = null;
    } catch (StoreException e) {
      if (writes() || stopping) {
        throw e;
      } else if (followFailure == null) {
        LOG.warn(
            "Cannot read new commits of the store {}; serving the last one that was read, and retrying: {}",
            engine.repository.name(),
            e.getMessage());
      }
      followFailure = e;
    }
  }

  private Runnable reporting(String work, Runnable task) {
    return () -> {
      try {
        if (engine.buffer.failure() == null) {
          task.run();
        }
      } catch (RuntimeException | Error e) {
        report(work, e);
      }
    };
  }

  private StoreException report(String work, Throwable cause) {
    StoreException failure = new StoreException(work + " failed", cause);
    if (!stopping) {
      engine.buffer.fail(failure);
    }
    return failure;
  }

  private <T> Future<T> submit(ExecutorService thread, String work, Supplier<T> task) {
    try {
      return thread.submit(
          () -> {
            try {
              return task.get();
            } catch (RuntimeException | Error e) {
              throw report(work, e);
            }
          });
    } catch (RejectedExecutionException e) {
      throw new IllegalStateException("The store " + engine.repository.name() + " is closed", e);
    }
  }

  private static <T> T await(Future<T> result, Runnable everySecond) {
    while (true) {
      try {
        return result.get(1, TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        everySecond.run();
      } catch (InterruptedException e) {
        throw Interrupts.cancelled();
      } catch (ExecutionException e) {
        throw (StoreException) requireNonNull(e.getCause());
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each task reports its own failure.
  private static void repeat(ScheduledExecutorService thread, Duration interval, Runnable task) {
    thread.scheduleWithFixedDelay(
        task, 0, TimeUnit.NANOSECONDS.convert(interval), TimeUnit.NANOSECONDS);
  }

  private static ScheduledExecutorService thread(String name) {
    return new ScheduledThreadPoolExecutor(
        1,
        task -> {
          Thread thread = new Thread(task, "sediment-" + name);
          thread.setDaemon(true);
          return thread;
        });
  }
}
