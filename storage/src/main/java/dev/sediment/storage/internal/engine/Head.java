package dev.sediment.storage.internal.engine;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.CommitLog.Edit;
import dev.sediment.storage.internal.commit.CommitLog.Outcome;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.run.OpenSegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Advances the store to newer manifests, either by committing or by adopting other writers'
 * commits. One lock covers both, so this writer's own flush is never mistaken for another writer's
 * commit.
 */
final class Head {
  private final CommitLog log;
  private final RunLoader loader;
  private final WriteBuffer buffer;
  private final ReentrantLock lock = new ReentrantLock();

  Head(CommitLog log, RunLoader loader, WriteBuffer buffer) {
    this.log = log;
    this.loader = loader;
    this.buffer = buffer;
  }

  long writer() {
    return log.writer();
  }

  Manifest manifest() {
    return buffer.view().runs().manifest();
  }

  /** Adopts the newest manifest. */
  void refresh() {
    acquire();
    try {
      if (log.refresh().version() != manifest().version()) {
        adopt(List.of(), null);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Commits a change, which may add the {@code written} segments. */
  Outcome commit(Edit edit, List<OpenSegment> written) {
    acquire();
    try {
      Outcome outcome = attempt(edit, written);
      if (log.newest().version() != manifest().version() || !written.isEmpty()) {
        adopt(written, null);
      }
      return outcome;
    } finally {
      lock.unlock();
    }
  }

  /** Commits the frozen generation, whose MemTable leaves in the publish that brings its run. */
  void commitFlush(Generation generation, Edit edit, List<OpenSegment> written, Runnable onCommit) {
    acquire();
    try {
      if (!buffer.isFrozen(generation)) {
        return;
      }
      Outcome outcome = attempt(edit, written);
      if (outcome == Outcome.COMMITTED) {
        onCommit.run();
      }
      adopt(written, outcome);
    } finally {
      lock.unlock();
    }
  }

  private Outcome attempt(Edit edit, List<OpenSegment> written) {
    StoreException failure = buffer.failure();
    if (failure != null) {
      // A commit that failed may have reached the disk; another on the same base would replace it.
      throw new StoreException("Cannot commit", failure);
    }
    // If this throws, nobody knows whether the files are committed. The next start sorts that out.
    written.forEach(OpenSegment::keep);
    try {
      return log.commit(edit);
    } catch (RuntimeException | Error e) {
      if (!Thread.currentThread().isInterrupted()) {
        buffer.fail(new StoreException("Cannot commit", e));
      }
      throw e;
    }
  }

  private void adopt(List<OpenSegment> written, @Nullable Outcome flushed) {
    List<OpenSegment> open = new ArrayList<>(buffer.view().runs().segments());
    open.addAll(written);
    buffer.install(loader.load(open), flushed);
  }

  private void acquire() {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      throw Interrupts.cancelled();
    }
  }
}
