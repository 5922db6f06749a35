package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.storage.error.LocationUnreachableException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.connect.errors.ConnectException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens a {@link GraphService} on a background thread. It retries for as long as the shared
 * location is unreachable, and gives up on any other failure.
 */
final class ServiceOpener {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceOpener.class);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final Duration LOG_INTERVAL = Duration.ofMinutes(1);

  /** Less than the five seconds that Connect gives a task to stop. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final SinkConfig config;
  private final WaitingServer waitingServer;
  private final Thread thread = new Thread(this::run, "sediment-open");
  private final CompletableFuture<GraphService> service = new CompletableFuture<>();
  private final CountDownLatch doneOrUnreachable = new CountDownLatch(1);
  private volatile boolean awaitsFirstAnswer;

  private ServiceOpener(SinkConfig config) {
    this.config = config;
    waitingServer = new WaitingServer(config);
    awaitsFirstAnswer = config.sharedUri() != null;
  }

  static ServiceOpener start(SinkConfig config) {
    ServiceOpener opener = new ServiceOpener(config);
    opener.thread.setDaemon(true);
    opener.thread.start();
    return opener;
  }

  /**
   * Waits for the service, unless the shared location fails or stays silent. A download is waited
   * for, because the task's partitions are better off with other workers until it ends.
   */
  Optional<GraphService> await() {
    try {
      if (!doneOrUnreachable.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
          && !awaitsFirstAnswer) {
        doneOrUnreachable.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ConnectException("Interrupted while the store was being opened", e);
    }
    return poll();
  }

  /** Returns the service if it is open, and throws the cause if it cannot be opened. */
  Optional<GraphService> poll() {
    try {
      return service.isDone() ? Optional.of(service.join()) : Optional.empty();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw cause instanceof RuntimeException known ? known : new ConnectException(cause);
    }
  }

  /** Returns whether a task that joined now would only fail. */
  boolean failed() {
    return service.isDone()
        && (service.isCompletedExceptionally() || service.join().store().failure().isPresent());
  }

  /** Stops trying. Returns the service if it is open already, for the caller to close. */
  Optional<GraphService> finish() {
    if (service.cancel(false)) {
      thread.interrupt();
      waitingServer.close();
      try {
        // A request that cannot be interrupted may outlast this. The thread cleans up after it.
        thread.join(PATIENCE.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    return service.isCompletedExceptionally() ? Optional.empty() : Optional.of(service.join());
  }

  private void run() {
    try {
      GraphService opened = new GraphService(config, this::openStore);
      if (!service.complete(opened)) {
        opened.close();
      }
    } catch (RuntimeException | Error e) {
      service.completeExceptionally(e);
    } finally {
      doneOrUnreachable.countDown();
    }
  }

  private OpenStore openStore() {
    long nextLog = System.nanoTime();
    try (waitingServer) {
      while (!service.isCancelled()) {
        try {
          return OpenStore.of(config, () -> awaitsFirstAnswer = false);
        } catch (LocationUnreachableException e) {
          if (System.nanoTime() - nextLog >= 0 && !service.isCancelled()) {
            nextLog = System.nanoTime() + LOG_INTERVAL.toNanos();
            LOG.warn(
                "Connector {} is waiting for its shared location: {}",
                config.name(),
                e.getMessage());
          }
          doneOrUnreachable.countDown();
          waitingServer.report(
              new LocationUnreachableException("Waiting for the shared location", e));
          Thread.sleep(RETRY_PAUSE.toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new CancellationException("The task has stopped");
  }
}
