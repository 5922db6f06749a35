package dev.sediment.storage.internal.io;

import java.util.concurrent.CancellationException;

/** Turns an interrupt into a {@link CancellationException}, and leaves the thread's flag set. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws if the thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** Sleeps. */
  public static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw cancelled();
    }
  }

  /** Returns what to throw after catching an {@link InterruptedException}. */
  public static CancellationException cancelled() {
    Thread.currentThread().interrupt();
    return new CancellationException("interrupted");
  }
}
