package dev.sediment.cli.stack;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Polls until another process has reached some state. */
public final class Waiting {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private Waiting() {}

  /** Returns once the condition holds; after three minutes, throws with the complaint. */
  public static void until(BooleanSupplier condition, Supplier<String> complaint) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        throw new StackException(complaint.get());
      }
      pause(Duration.ofMillis(100));
    }
  }

  /** Sleeps. An interrupt is a {@link CancellationException}, and leaves the flag set. */
  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted");
    }
  }
}
