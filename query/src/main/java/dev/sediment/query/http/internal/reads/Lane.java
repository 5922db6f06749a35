package dev.sediment.query.http.internal.reads;

import dev.sediment.query.http.internal.exchange.Problem;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Limits how many requests of one kind run at once, so that no kind can occupy every thread. */
final class Lane {
  private final String occupants;
  private final int width;
  private final int queueLength;
  private final Duration patience;
  private final Semaphore places;
  private final AtomicInteger queued = new AtomicInteger();

  /** Creates one in which up to {@code queueLength} more wait for {@code patience}. */
  Lane(String occupants, int width, int queueLength, Duration patience) {
    this.occupants = occupants;
    this.width = width;
    this.queueLength = queueLength;
    this.patience = patience;
    places = new Semaphore(width);
  }

  <T> T run(Supplier<T> work) {
    if (!places.tryAcquire() && !queue()) {
      throw new Problem(
          Problem.Code.TOO_MANY_QUERIES,
          "The server is at its limit of " + width + " " + occupants + "; try again shortly");
    }
    try {
      return work.get();
    } finally {
      places.release();
    }
  }

  int running() {
    return width - places.availablePermits();
  }

  /** Returns the most threads that it can occupy. */
  long threads() {
    return (long) width + queueLength;
  }

  private boolean queue() {
    try {
      return queued.incrementAndGet() <= queueLength
          && places.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted in the queue");
    } finally {
      queued.decrementAndGet();
    }
  }
}
