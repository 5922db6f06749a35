package dev.sediment.query.http;

import dev.sediment.storage.Snapshot;

/** A snapshot with several users: a pin, cursors and running requests. The last one closes it. */
final class Lease implements AutoCloseable {
  private final Snapshot snapshot;
  private final MemTables.Span memTables;
  private int users = 1;

  Lease(Snapshot snapshot, MemTables.Span memTables) {
    this.memTables = memTables;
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

  MemTables.Span memTables() {
    return memTables;
  }

  @Override
  public synchronized void close() {
    if (--users == 0) {
      snapshot.close();
    }
  }
}
