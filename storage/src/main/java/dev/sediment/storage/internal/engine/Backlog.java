package dev.sediment.storage.internal.engine;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Detects a backlog: writes that arrive so fast that each MemTable fills within a quarter of the
 * flush interval. The store then postpones work that only makes reads faster. Thread-safe.
 */
final class Backlog {
  private final long quickNanos;
  private volatile long lastFullAt;
  private volatile boolean filledQuickly;

  Backlog(Duration flushInterval) {
    quickNanos = TimeUnit.NANOSECONDS.convert(flushInterval) / 4;
  }

  /** Notes that a MemTable has filled up at this age. */
  void noteFull(long ageNanos) {
    lastFullAt = System.nanoTime();
    filledQuickly = ageNanos < quickNanos;
  }

  /** Notes that the writer has asked for a flush, which it does when it has caught up. */
  void end() {
    filledQuickly = false;
  }

  boolean isOn() {
    return filledQuickly && System.nanoTime() - lastFullAt < quickNanos;
  }
}
