package dev.sediment.query.http.internal.drivers;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tells a client that is slow from one that only holds memory. A transfer has 20 seconds, and two
 * more for each MiB that has moved. An idle timeout would not do, since a byte or a ping renews it.
 */
final class Pace {
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final long NANOS_PER_BYTE = TimeUnit.SECONDS.toNanos(2) >> 20;

  private final LongSupplier nanoClock;
  private int transfers;
  private long due;

  Pace(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  synchronized void begin() {
    if (transfers++ == 0) {
      due = nanoClock.getAsLong() + GRACE_NANOS;
    }
  }

  synchronized void moved(long bytes) {
    due += bytes * NANOS_PER_BYTE;
  }

  /** Ends a transfer. The time of the next one that waits starts now. */
  synchronized void end() {
    transfers--;
    due = nanoClock.getAsLong() + GRACE_NANOS;
  }

  synchronized int transfers() {
    return transfers;
  }

  synchronized boolean isLate() {
    return transfers > 0 && nanoClock.getAsLong() - due > 0;
  }
}
