package dev.sediment.query.gremlin;

/** The heap that a runner's queries share. */
final class MemoryPool {
  private final long capacity;
  private long claimed;

  MemoryPool(long capacity) {
    this.capacity = Math.min(capacity, Runtime.getRuntime().maxMemory());
  }

  long capacity() {
    return capacity;
  }

  /**
   * Trades a query's claim for a new one: what it needs, and of what it would like beyond that, up
   * to half of what is left.
   *
   * @return the new claim, or 0 if the need cannot be met; the old claim is given up either way
   */
  synchronized long exchange(long old, long needed, long liked) {
    claimed -= old;
    long left = capacity - claimed - needed;
    long granted = left < 0 ? 0 : needed + Math.min(liked, left / 2);
    claimed += granted;
    return granted;
  }

  synchronized void release(long claim) {
    claimed -= claim;
  }
}
