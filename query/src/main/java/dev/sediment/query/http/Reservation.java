package dev.sediment.query.http;

import java.util.function.Supplier;

/**
 * A part of the pool that is set aside for as long as any of its users runs. It is for work that
 * keeps its own accounts, so that those bytes are not promised twice.
 */
final class Reservation {
  private final MemoryPool.Share share;
  private final long bytes;
  private int users;

  Reservation(MemoryPool pool, long bytes) {
    this.bytes = bytes;
    share = pool.newShare();
  }

  <T> T run(Supplier<T> work) {
    enter();
    try {
      return work.get();
    } finally {
      leave();
    }
  }

  private synchronized void enter() {
    share.resize(bytes);
    users++;
  }

  private synchronized void leave() {
    if (--users == 0) {
      share.close();
    }
  }
}
