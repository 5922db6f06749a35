package dev.sediment.storage;

import dev.sediment.storage.internal.io.RefCount;
import dev.sediment.storage.internal.run.RunSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a snapshot's files mapped. Each read in progress also counts as a reference, so closing the
 * snapshot on another thread cannot unmap what is being read. The last reference releases the
 * files.
 */
final class SnapshotHold {
  private final RunSet runs;
  private final RefCount readers;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Takes over the caller's hold on the runs, and frees something else with them. */
  SnapshotHold(RunSet runs, Runnable alsoFree) {
    this.runs = runs;
    readers =
        new RefCount(
            () -> {
              alsoFree.run();
              runs.release();
            });
  }

  /** Runs a read that has no state and no effect. */
  <T extends @Nullable Object> T read(Supplier<T> read) {
    enter();
    try {
      return runs.readRepeatably(read);
    } finally {
      readers.release();
    }
  }

  /** Runs one step of a scan, which cannot be repeated. */
  <T extends @Nullable Object> T step(Supplier<T> step) {
    enter();
    try {
      return runs.read(step);
    } finally {
      readers.release();
    }
  }

  private void enter() {
    if (closed.get() || !readers.tryRetain()) {
      throw new IllegalStateException("The snapshot is closed");
    }
  }

  boolean isClosed() {
    return closed.get();
  }

  void close() {
    if (!closed.getAndSet(true)) {
      readers.release();
    }
  }
}
