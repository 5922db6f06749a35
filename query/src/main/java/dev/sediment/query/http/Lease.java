package dev.sediment.query.http;

import dev.sediment.storage.Snapshot;
import java.util.Map;

/** A snapshot with several users: a pin, cursors and running requests. The last one closes it. */
final class Lease implements AutoCloseable {
  private final Snapshot snapshot;
  private int users = 1;

  Lease(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** Adds a user, who must close it. The caller must know that it has one already. */
  synchronized Lease share() {
    users++;
    return this;
  }

  /** Returns the bytes of each flushed MemTable that it keeps on the heap, by their ids. */
  synchronized Map<Long, Long> retainedMemTables() {
    return users == 0 ? Map.of() : snapshot.retainedMemTables();
  }

  @Override
  public synchronized void close() {
    if (--users == 0) {
      snapshot.close();
    }
  }
}
