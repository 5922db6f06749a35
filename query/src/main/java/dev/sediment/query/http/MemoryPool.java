package dev.sediment.query.http;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** The heap that all requests and paused lists share. */
final class MemoryPool {
  /** What each holder has for nothing, so that small answers get through when the pool is empty. */
  private static final long FREE_BYTES = 16 << 10;

  private final long capacity;
  private final BooleanSupplier reclaim;
  private final AtomicLong used = new AtomicLong();

  /** Creates one; {@code reclaim} frees something that can be done without, or returns false. */
  MemoryPool(long capacity, BooleanSupplier reclaim) {
    this.capacity = capacity;
    this.reclaim = reclaim;
  }

  long used() {
    return used.get();
  }

  Share newShare() {
    return new Share();
  }

  private void take(long bytes) {
    while (true) {
      long before = used.get();
      if (bytes <= 0 || before + bytes <= capacity) {
        if (used.compareAndSet(before, before + bytes)) {
          return;
        }
      } else if (!reclaim.getAsBoolean()) {
        throw new Problem(
            Problem.Code.BUSY,
            "Running queries hold all " + capacity + " bytes of query memory; try again shortly");
      }
    }
  }

  /** One holder's part of the pool. It serves one thread at a time. */
  final class Share implements AutoCloseable {
    private long held;

    /** Takes more, or gives some back for a negative amount. */
    void add(long bytes) {
      resize(held + bytes);
    }

    void resize(long bytes) {
      if (bytes - FREE_BYTES > capacity) {
        throw new Problem(
            Problem.Code.OVER_MEMORY,
            "The query needs more than all " + capacity + " bytes of query memory");
      }
      long change = Math.max(bytes, FREE_BYTES) - Math.max(held, FREE_BYTES);
      if (change != 0) {
        take(change);
      }
      held = bytes;
    }

    @Override
    public void close() {
      resize(0);
    }
  }
}
