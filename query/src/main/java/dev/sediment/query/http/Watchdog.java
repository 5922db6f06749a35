package dev.sediment.query.http;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Interrupts work that passes the time limit. Starting work wakes no other thread. */
final class Watchdog {
  private final Duration timeout;
  private final Set<Watch> running = ConcurrentHashMap.newKeySet();

  Watchdog(Duration timeout) {
    this.timeout = timeout;
  }

  /** Runs work on this thread, and leaves no interrupt of its own behind. */
  <T> T run(Supplier<T> work) {
    Watch watch = new Watch();
    running.add(watch);
    try {
      return work.get();
    } catch (CancellationException e) {
      throw watch.hasFired() ? timedOut() : e;
    } finally {
      running.remove(watch);
      watch.end();
    }
  }

  /** Call often: the limit is only as exact as the calls are frequent. */
  void interruptOverdue() {
    for (Watch watch : running) {
      if (Duration.ofNanos(System.nanoTime() - watch.started).compareTo(timeout) >= 0) {
        watch.fire();
      }
    }
  }

  private Problem timedOut() {
    return new Problem(
        Problem.Code.TIMED_OUT,
        "The query was stopped at its time limit of " + timeout.toMillis() + " ms");
  }

  private static final class Watch {
    private final Thread thread = Thread.currentThread();
    private final long started = System.nanoTime();
    private boolean fired;
    private boolean ended;

    synchronized void fire() {
      if (!ended) {
        fired = true;
        thread.interrupt();
      }
    }

    synchronized boolean hasFired() {
      return fired;
    }

    synchronized void end() {
      ended = true;
      if (fired) {
        Thread.interrupted();
      }
    }
  }
}
