package dev.sediment.query.http.internal.drivers;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Enforces a minimum transfer rate, so that a stalled client cannot keep memory. A transfer may
 * take 20 seconds, plus two for each MiB transferred. An idle timeout would not suffice, because
 * any byte or ping resets it.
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
