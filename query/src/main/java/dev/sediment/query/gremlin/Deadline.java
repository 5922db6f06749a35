package dev.sediment.query.gremlin;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Interrupts the thread that created it when its time is up, which stops TinkerPop's steps and the
 * store's scans alike. It uses the JDK's own timer, so a plugin that is unloaded leaves no thread.
 */
final class Deadline implements AutoCloseable {
  private final Thread thread = Thread.currentThread();
  private final CompletableFuture<Boolean> timer = new CompletableFuture<>();
  private volatile boolean passed;
  private boolean closed;

  Deadline(Duration timeout) {
    var unused =
        timer
            .completeOnTimeout(true, TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS)
            .thenRun(this::pass);
  }

  boolean passed() {
    return passed;
  }

  /** Throws if the query should stop, for loops that neither TinkerPop nor the store checks. */
  void check() {
    if (passed || thread.isInterrupted()) {
      throw new CancellationException("the query was interrupted");
    }
  }

  /** Stops the timer, and takes back its interrupt. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    timer.complete(false);
    if (passed) {
      Thread.interrupted();
    }
  }

  private synchronized void pass() {
    if (!closed) {
      passed = true;
      thread.interrupt();
    }
  }
}
