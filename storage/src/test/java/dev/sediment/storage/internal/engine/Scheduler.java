package dev.sediment.storage.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;

/** Runs threads one at a time, and lets a seed decide who goes on at each {@link #pause}. */
final class Scheduler {
  private static final class Actor {
    final Semaphore turn = new Semaphore(0);
    long frozenUntil;
  }

  private final Random random;
  private final List<Actor> actors = new ArrayList<>();
  private Actor current;
  private long time;

  Scheduler(Random random) {
    this.random = random;
  }

  /** Runs the scripts to their ends, and throws the first failure. */
  void run(List<Runnable> scripts) throws InterruptedException {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    List<Thread> threads = new ArrayList<>();
    for (Runnable script : scripts) {
      Actor actor = new Actor();
      actors.add(actor);
      threads.add(
          new Thread(
              () -> {
                actor.turn.acquireUninterruptibly();
                try {
                  script.run();
                } catch (RuntimeException | AssertionError e) {
                  failure.compareAndSet(null, e);
                }
                actors.remove(actor);
                handOn();
              }));
    }
    threads.forEach(Thread::start);
    handOn();
    for (Thread thread : threads) {
      thread.join();
    }
    if (failure.get() != null) {
      throw new AssertionError(failure.get());
    }
  }

  /** Lets others run: usually for a moment, now and then for as long as a frozen process would. */
  void pause() {
    Actor self = current;
    if (self == null || random.nextInt(3) > 0) {
      return;
    }
    self.frozenUntil = ++time + (random.nextInt(12) == 0 ? random.nextInt(80) : 0);
    handOn();
    self.turn.acquireUninterruptibly();
  }

  private void handOn() {
    List<Actor> awake = actors.stream().filter(actor -> actor.frozenUntil <= time).toList();
    List<Actor> candidates = awake.isEmpty() ? actors : awake;
    current = candidates.isEmpty() ? null : candidates.get(random.nextInt(candidates.size()));
    if (current != null) {
      current.turn.release();
    }
  }
}
