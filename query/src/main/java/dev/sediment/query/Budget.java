package dev.sediment.query;

import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;

/** What ends one search early: its memory, and an interrupt. */
final class Budget {
  private final long limit;
  private final LongConsumer observer;
  private long held;

  Budget(long limit, LongConsumer observer) {
    this.limit = limit;
    this.observer = observer;
  }

  /** Call before allocating. */
  void take(long bytes) {
    if (held + bytes > limit) {
      throw new MemoryLimitException(limit);
    }
    held += bytes;
    observer.accept(held);
  }

  void giveBack(long bytes) {
    held -= bytes;
    observer.accept(held);
  }

  static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The search was interrupted");
    }
  }
}
