package dev.sediment.storage.internal.io;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the holders of a resource, starting at one, and frees it when the last lets go. */
public final class RefCount {
  private final AtomicInteger holders = new AtomicInteger(1);
  private final Runnable free;

  /** Creates a count of one. */
  public RefCount(Runnable free) {
    this.free = free;
  }

  /** Adds a holder, unless the resource is already free. */
  public boolean tryRetain() {
    for (int count; (count = holders.get()) > 0; ) {
      if (holders.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Adds a holder on behalf of a caller that is one. */
  public void retain() {
    if (!tryRetain()) {
      throw new IllegalStateException("retained after its last release");
    }
  }

  /** Removes a holder. */
  public void release() {
    if (holders.decrementAndGet() == 0) {
      free.run();
    }
  }
}
