package dev.sediment.cli.terminal;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets work shut down cleanly on Ctrl-C or SIGTERM, before the JVM exits. */
public final class Interruption {
  private static final long GRACE_SECONDS = 150;

  /** Work that ends soon after its thread is interrupted. */
  @FunctionalInterface
  public interface Work {
    /** Does it. */
    void run() throws IOException;
  }

  private Interruption() {}

  /** Runs the work. A signal interrupts this thread, and the JVM waits for the work to end. */
  public static void runUntilSignal(Work work) throws IOException {
    Thread worker = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> interruptAndAwait(worker, ended)));
    try {
      work.run();
    } finally {
      ended.countDown();
    }
  }

  /** Returns when the thread is interrupted, with the flag cleared so that it can clean up. */
  public static void await() {
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException expected) {
      // The only way out.
    }
  }

  private static void interruptAndAwait(Thread worker, CountDownLatch ended) {
    try {
      if (ended.getCount() > 0) {
        worker.interrupt();
        ended.await(GRACE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
