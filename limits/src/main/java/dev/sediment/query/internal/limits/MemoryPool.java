package dev.sediment.query.internal.limits;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for the heap that running queries, unsent responses and open cursors use together. Each
 * of them has a {@link Share}, which it grows before it allocates. The pool is thread-safe.
 *
 * <p>A {@link #part} limits one kind of query. It reserves nothing: memory in use counts against
 * both the part and the whole pool, and what the part does not use is free for others.
 */
public final class MemoryPool {
  /**
   * The bytes of each share that are not counted, so that small queries succeed when the pool is
   * exhausted.
   */
  private static final long FREE_BYTES = 16 << 10;

  private final @Nullable MemoryPool whole;
  private final long capacity;
  private final BooleanSupplier reclaim;
  private final AtomicLong used = new AtomicLong();

  /** Creates a pool that has nothing to reclaim. */
  public MemoryPool(long capacity) {
    this(capacity, () -> false);
  }

  /**
   * Creates a pool of this many bytes. When it is exhausted, it calls {@code reclaim}, which frees
   * something dispensable or returns false.
   */
  public MemoryPool(long capacity, BooleanSupplier reclaim) {
    this(null, capacity, reclaim);
  }

  private MemoryPool(@Nullable MemoryPool whole, long capacity, BooleanSupplier reclaim) {
    this.whole = whole;
    this.capacity = capacity;
    this.reclaim = reclaim;
  }

  /** Returns a pool whose shares together may use at most this many bytes of this one. */
  public MemoryPool part(long bytes) {
    return new MemoryPool(this, Math.min(bytes, capacity), () -> false);
  }

  public long capacity() {
    return capacity;
  }

  public long used() {
    return used.get();
  }

  /** Returns a share whose first few kilobytes are not counted. */
  public Share newShare() {
    return new Share(FREE_BYTES);
  }

  /** Returns a share of which every byte is counted. */
  public Share newExactShare() {
    return new Share(0);
  }

  private long free() {
    long own = capacity - used.get();
    return whole == null ? own : Math.min(own, whole.free());
  }

  /** Takes bytes, or gives them back for a negative amount. Returns the pool that lacked them. */
  private @Nullable MemoryPool take(long bytes) {
    while (true) {
      long before = used.get();
      if (bytes <= 0 || bytes <= capacity - before) {
        if (used.compareAndSet(before, before + bytes)) {
          break;
        }
      } else if (!reclaim.getAsBoolean()) {
        return this;
      }
    }
    MemoryPool exhausted = whole == null ? null : whole.take(bytes);
    if (exhausted != null) {
      used.addAndGet(-bytes);
    }
    return exhausted;
  }

  /** A full part is the limit of one kind of query. A full whole may be the doing of any kind. */
  private QueryFailure refusal() {
    return whole != null
        ? new QueryFailure(
            QueryFailure.Fault.OVER_MEMORY,
            "Queries of this kind may together use only " + capacity + " bytes of query memory")
        : new QueryFailure(
            QueryFailure.Fault.BUSY,
            "Running queries are using all "
                + capacity
                + " bytes of query memory; try again shortly");
  }

  /**
   * The bytes that one user has reserved from the pool. Closing it returns them. Not thread-safe.
   */
  public final class Share implements AutoCloseable {
    private final long uncounted;
    private long held;

    private Share(long uncounted) {
      this.uncounted = uncounted;
    }

    public long held() {
      return held;
    }

    /**
     * Reserves more bytes, or releases some if the amount is negative. It throws as {@link #resize}
     * does.
     */
    public void add(long bytes) {
      resize(held + bytes);
    }

    /**
     * Sets the number of reserved bytes. If that fails, the share keeps its size.
     *
     * @throws QueryFailure {@code OVER_MEMORY} if the size could never fit or its part is full, or
     *     {@code BUSY} if others are using the rest of the whole pool
     */
    public void resize(long bytes) {
      if (bytes - uncounted > capacity) {
        throw new QueryFailure(
            QueryFailure.Fault.OVER_MEMORY,
            "The query needs more than the limit of " + capacity + " bytes of query memory");
      }
      MemoryPool exhausted = moveTo(bytes);
      if (exhausted != null) {
        throw exhausted.refusal();
      }
    }

    /** As {@link #resize}, but returns whether there was room. */
    public boolean tryResize(long bytes) {
      return bytes - uncounted <= capacity && moveTo(bytes) == null;
    }

    /** Reserves up to this many more bytes, but never more than half of what is free. */
    public void addIfFree(long bytes) {
      tryResize(held + Math.max(0, Math.min(bytes, free() / 2)));
    }

    @Override
    public void close() {
      resize(0);
    }

    private @Nullable MemoryPool moveTo(long bytes) {
      long change = Math.max(bytes, uncounted) - Math.max(held, uncounted);
      MemoryPool exhausted = change == 0 ? null : take(change);
      if (exhausted == null) {
        held = bytes;
      }
      return exhausted;
    }
  }
}
