package dev.sediment.query.internal.limits;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Stops the query that runs on the thread that created this object: when its time is up, when its
 * client has disconnected, or when its memory is needed. It interrupts that thread. The store's
 * scans and waits, searches and TinkerPop's steps all respond by throwing {@link
 * CancellationException}.
 *
 * <p>It uses the JDK's own timer thread, so unloading the plugin leaves no thread behind.
 */
public final class Deadline implements AutoCloseable {
  private enum Phase {
    RUNNING,
    PASSED,
    ABANDONED,
    EVICTED
  }

  private final Thread thread = Thread.currentThread();
  private final CompletableFuture<Boolean> timer = new CompletableFuture<>();
  private Duration limit = Duration.ZERO;
  private volatile Phase phase = Phase.RUNNING;
  private boolean closed;

  /** Returns a deadline whose clock is running. */
  public static Deadline after(Duration limit) {
    Deadline deadline = new Deadline();
    deadline.start(limit);
    return deadline;
  }

  /** Throws if this thread is interrupted. It is for code that has no reference to the deadline. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
  }

  /** Starts the clock. Until then, as while a request waits in a queue, there is no time limit. */
  public void start(Duration timeLimit) {
    limit = timeLimit;
    var unused =
        timer
            .completeOnTimeout(true, TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS)
            .thenRun(() -> stop(Phase.PASSED));
  }

  /** Stops the query because its client has left. Any thread may call this. */
  public void abandon() {
    stop(Phase.ABANDONED);
  }

  /**
   * Stops the query because it keeps too much memory from being freed. Any thread may call this.
   */
  public void evict() {
    stop(Phase.EVICTED);
  }

  /** Returns the time limit that it was started with. */
  public Duration limit() {
    return limit;
  }

  /** Returns whether the query was stopped at its time limit. */
  public boolean passed() {
    return phase == Phase.PASSED;
  }

  /** Returns whether the query was stopped by {@link #abandon}. */
  public boolean abandoned() {
    return phase == Phase.ABANDONED;
  }

  /** Returns whether the query was stopped by {@link #evict}. */
  public boolean evicted() {
    return phase == Phase.EVICTED;
  }

  /** Throws if the query should stop, even where a library has cleared the interrupt. */
  public void check() {
    if (phase != Phase.RUNNING || thread.isInterrupted()) {
      throw interrupted();
    }
  }

  /**
   * Stops the timer, and clears the interrupt if this deadline caused it. Call it on the query's
   * thread.
   */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    timer.complete(false);
    if (phase != Phase.RUNNING) {
      Thread.interrupted();
    }
  }

  private synchronized void stop(Phase cause) {
    if (!closed && phase == Phase.RUNNING) {
      phase = cause;
      thread.interrupt();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("The query was interrupted");
  }
}
