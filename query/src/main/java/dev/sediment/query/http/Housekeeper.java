package dev.sediment.query.http;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's one background thread, which stops abandoned queries and releases expired snapshots
 * and cursors.
 */
final class Housekeeper implements Executor, AutoCloseable {
  private static final Logger LOGGER = LoggerFactory.getLogger(Housekeeper.class);

  private final ScheduledExecutorService thread =
      new ScheduledThreadPoolExecutor(
          1, Housekeeper::newThread, new ThreadPoolExecutor.DiscardPolicy());

  /** Runs a chore soon, unless it is closed. */
  @Override
  public void execute(Runnable chore) {
    thread.execute(() -> attempt(chore));
  }

  void repeat(Runnable chore, long millis) {
    var unused =
        thread.scheduleWithFixedDelay(() -> attempt(chore), millis, millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  /** Goes on after a failure, which would otherwise end the limits without a word. */
  private static void attempt(Runnable chore) {
    try {
      chore.run();
    } catch (RuntimeException | OutOfMemoryError e) {
      LOGGER.error("Could not enforce the query limits", e);
    }
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "sediment-http-housekeeper");
    thread.setDaemon(true);
    return thread;
  }
}
