package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.LocationUnreachableException;
import dev.sediment.storage.internal.io.Interrupts;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Retries calls to a shared location, with jittered exponential back-off, and tracks which of them
 * are failing now. A library such as Failsafe would replace only the two lines of back-off, and
 * would be one more jar for every program that embeds the store.
 */
public final class Retrier {
  private static final Logger LOG = LoggerFactory.getLogger(Retrier.class);
  private static final int MAX_DOUBLINGS = 6;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** One request. Only the location's own failures may be {@link IOException}s. */
  @FunctionalInterface
  interface Call<T> {
    T run() throws IOException;
  }

  /** What a request is for. */
  enum Purpose {
    READ,
    /** A step towards a commit. */
    WRITE,
    /** A read for which a query may be waiting, so it gives up even after start-up. */
    REPAIR
  }

  private record Failure(Purpose purpose, String message) {}

  private final URI location;
  private final long firstPauseMillis;
  // The last failure of each thread's call, until that call ends. Another's success leaves it.
  private final Map<Thread, Failure> failing = new ConcurrentHashMap<>();
  private volatile boolean endless;
  private volatile @Nullable String writeFailureSinceCommit;

  /**
   * Creates one that gives up after ten seconds, and at once if access is denied, so that a wrong
   * setting shows at start.
   */
  public Retrier(URI location, Duration firstPause) {
    this.location = location;
    this.firstPauseMillis = firstPause.toMillis();
  }

  /** From now on only an interrupt ends the retries of reads and writes. */
  public void neverGiveUp() {
    endless = true;
  }

  <T> T call(Purpose purpose, String what, Call<T> call) {
    long start = System.nanoTime();
    try {
      for (int attempt = 0; ; attempt++) {
        Interrupts.check();
        try {
          return call.run();
        } catch (IOException e) {
          Interrupts.check();
          String action = "Cannot " + what + " in " + location;
          boolean late = System.nanoTime() - start > PATIENCE.toNanos();
          if (endless
              ? purpose == Purpose.REPAIR && late
              : late || e instanceof AccessDeniedException) {
            throw new LocationUnreachableException(action, e);
          }
          note(new Failure(purpose, action + ": " + e));
          if (Integer.bitCount(attempt + 1) == 1) {
            LOG.warn("{} (attempt {}); trying again: {}", action, attempt + 1, describe(e));
          }
          long pause = firstPauseMillis << Math.min(attempt, MAX_DOUBLINGS);
          Interrupts.sleep(pause / 2 + ThreadLocalRandom.current().nextLong(pause / 2 + 1));
        }
      }
    } finally {
      failing.remove(Thread.currentThread());
    }
  }

  /** Returns why a request is failing now, or null if none is. */
  @Nullable String trouble() {
    return failing.values().stream().map(Failure::message).findAny().orElse(null);
  }

  /** Returns why a write has failed, until it has succeeded and a commit has too. */
  @Nullable String commitTrouble() {
    return failing.values().stream()
        .filter(failure -> failure.purpose() == Purpose.WRITE)
        .map(Failure::message)
        .findAny()
        .orElse(writeFailureSinceCommit);
  }

  void committed() {
    if (writeFailureSinceCommit != null) {
      writeFailureSinceCommit = null;
      LOG.info("Commits to {} succeed again", location);
    }
  }

  /** A subclass may say by its name alone what went wrong. */
  private static String describe(IOException e) {
    return e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString();
  }

  private void note(Failure failure) {
    failing.put(Thread.currentThread(), failure);
    if (endless && failure.purpose() == Purpose.WRITE) {
      if (writeFailureSinceCommit == null) {
        LOG.warn("{}: {}", Repository.COMMITS_FAILING, failure.message());
      }
      writeFailureSinceCommit = failure.message();
    }
  }
}
