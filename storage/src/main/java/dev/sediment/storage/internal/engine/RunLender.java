package dev.sediment.storage.internal.engine;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.LocationUnreachableException;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs background work on the current runs, and keeps them mapped meanwhile. It retries the work
 * after damage that may since have been repaired.
 */
final class RunLender {
  private static final Logger LOG = LoggerFactory.getLogger(RunLender.class);
  private static final int ATTEMPTS = 3;

  private final WriteBuffer buffer;
  private final Head head;
  private final boolean shared;

  RunLender(WriteBuffer buffer, Head head, boolean shared) {
    this.buffer = buffer;
    this.head = head;
    this.shared = shared;
  }

  /**
   * Runs work that commits nothing, and so may be repeated. Damage that it meets may be gone the
   * next time: an index is dropped, a cached segment is fetched again, and one that the shared
   * location no longer has is absent from the newest manifest too.
   */
  <T> T lend(Function<RunSet, T> work) {
    for (int failures = 0; ; ) {
      RunSet runs = buffer.acquire().runs();
      try {
        return work.apply(runs);
      } catch (LocationUnreachableException e) {
        LOG.warn(
            "Still trying to download a segment whose cached copy is damaged: {}", e.getMessage());
      } catch (BadFileException e) {
        if (++failures == ATTEMPTS) {
          throw e;
        } else if (shared) {
          head.refresh();
        }
      } finally {
        runs.release();
      }
    }
  }

  /** Has each block verified again when it is next read, since a disk can damage it at any time. */
  void forgetVerified() {
    RunSet runs = buffer.acquire().runs();
    runs.segments().forEach(OpenSegment::forgetVerified);
    runs.release();
  }
}
