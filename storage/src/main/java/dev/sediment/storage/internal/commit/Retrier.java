package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.io.Interrupts;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats calls to a shared location, with jittered exponential back-off, until they succeed. */
public final class Retrier {
  private static final Logger LOG = LoggerFactory.getLogger(Retrier.class);
  private static final int MAX_DOUBLINGS = 6;
  private static final Duration STARTUP_PATIENCE = Duration.ofSeconds(10);

  /** One request. Only the location's own failures may be {@link IOException}s. */
  @FunctionalInterface
  interface Call<T> {
    T run() throws IOException;
  }

  private final URI location;
  private final long firstPauseMillis;
  private volatile boolean endless;
  private volatile @Nullable String trouble;

  /** Creates one that gives up after ten seconds, so that a wrong setting fails at start. */
  public Retrier(URI location, Duration firstPause) {
    this.location = location;
    this.firstPauseMillis = firstPause.toMillis();
  }

  /** From now on only an interrupt ends the retries. */
  public void neverGiveUp() {
    endless = true;
  }

  <T> T call(String what, Call<T> call) {
    long start = System.nanoTime();
    for (int attempt = 0; ; attempt++) {
      Interrupts.check();
      try {
        T result = call.run();
        trouble = null;
        return result;
      } catch (IOException e) {
        Interrupts.check();
        String action = "Cannot " + what + " in " + location;
        trouble = action + ": " + e;
        if (!endless && System.nanoTime() - start > STARTUP_PATIENCE.toNanos()) {
          throw new StoreException(action, e);
        }
        if (Integer.bitCount(attempt + 1) == 1) {
          LOG.warn("{} (attempt {}); trying again: {}", action, attempt + 1, e.toString());
        }
        long pause = firstPauseMillis << Math.min(attempt, MAX_DOUBLINGS);
        Interrupts.sleep(pause / 2 + ThreadLocalRandom.current().nextLong(pause / 2 + 1));
      }
    }
  }

  @Nullable String trouble() {
    return trouble;
  }
}
