package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.s3.S3Location;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.error.LocationUnreachableException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connector's store, with the shared location and the temporary cache that it may need. */
public final class OpenStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OpenStore.class);

  /** Connect starts a task's successor after five seconds, whether or not it has stopped. */
  private static final Duration LOCK_WAIT = Duration.ofSeconds(30);

  private static final Duration LAST_FLUSH_WAIT = Duration.ofSeconds(3);

  private final @Nullable SharedLocation location;
  private final @Nullable Path temporaryCache;
  private final GraphStore store;
  private boolean closed;

  private OpenStore(SinkConfig config, @Nullable Path temporaryCache, Runnable onFirstAnswer) {
    this.temporaryCache = temporaryCache;
    URI uri = config.sharedUri();
    try {
      location = uri == null ? null : locate(uri, config);
      if (location != null) {
        probe(location);
        onFirstAnswer.run();
      }
      StoreOptions options = config.storeOptions().withLockWait(LOCK_WAIT);
      store =
          GraphStore.open(
              temporaryCache == null ? config.directory() : temporaryCache,
              location == null ? options : options.withSharedLocation(location));
    } catch (RuntimeException e) {
      releaseSurroundings();
      throw e;
    }
  }

  /**
   * Opens the store in {@code store.dir}.
   *
   * @param onFirstAnswer runs when the shared location has answered, before the store is downloaded
   * @throws LocationUnreachableException if a later attempt may succeed
   */
  static OpenStore of(SinkConfig config, Runnable onFirstAnswer) {
    return new OpenStore(config, null, onFirstAnswer);
  }

  /** Opens the store for one change. A shared one leaves nothing behind on this worker. */
  public static OpenStore briefly(SinkConfig config) {
    try {
      return new OpenStore(
          config,
          config.sharedUri() == null ? null : Files.createTempDirectory("sediment-"),
          () -> {});
    } catch (IOException e) {
      throw new StoreException("Cannot create a temporary folder", e);
    }
  }

  public GraphStore store() {
    return store;
  }

  @Override
  public void close() {
    close(() -> {});
  }

  /**
   * Does not wait long for a last flush: what it would hold is still in Kafka.
   *
   * @param lastLook runs after that flush, whatever came of it, and before the lock is freed
   */
  void close(Runnable lastLook) {
    if (closed) {
      return;
    }
    closed = true;
    try {
      flushBriefly();
      lastLook.run();
    } finally {
      store.abort();
      releaseSurroundings();
    }
  }

  private void flushBriefly() {
    try {
      if (store.failure().isEmpty() && !store.flush(LAST_FLUSH_WAIT)) {
        LOG.warn("The final flush timed out, so its changes will be read from Kafka again");
      }
    } catch (StoreException | CancellationException e) {
      LOG.warn("The last changes will be read from Kafka again: {}", e.getMessage());
    }
  }

  /** Asks once, where opening the store would go on trying for ten seconds. */
  private static void probe(SharedLocation location) {
    try {
      location.list("manifests");
    } catch (IOException e) {
      throw new LocationUnreachableException("Cannot list manifests in " + location.uri(), e);
    }
  }

  private static SharedLocation locate(URI uri, SinkConfig config) {
    return "s3".equals(uri.getScheme())
        ? S3Location.open(uri, config.s3Options())
        : SharedLocation.inFolder(Path.of(uri));
  }

  private void releaseSurroundings() {
    try {
      if (location != null) {
        location.close();
      }
      if (temporaryCache != null) {
        Utils.delete(temporaryCache.toFile());
      }
    } catch (IOException e) {
      LOG.warn("Could not clean up after the store", e);
    }
  }
}
