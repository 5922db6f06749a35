package dev.sediment.storage.internal.io;

import java.nio.ByteBuffer;

/**
 * Brings memory into the processor's cache ahead of its use.
 *
 * <p>Hashed keys send every step of a write, flush or merge to a random address. One at a time,
 * each waits for main memory. A tight loop of independent loads waits for many at once, so the hot
 * paths work in groups: first touch what the group will need, then do its work.
 *
 * <p>Java has no prefetch instruction. A load survives the optimiser by being compared with a field
 * whose value it cannot know, in a branch that the processor learns to pass without waiting.
 */
public final class Prefetch {
  /** Enough loads to keep the memory system busy, and few enough to stay in the nearest cache. */
  public static final int GROUP = 128;

  private static final int LINE_BYTES = 64;
  // The processor's own prefetcher takes over on anything longer.
  private static final int MAX_BYTES = 8 * LINE_BYTES;

  private static long unlikely = Long.MIN_VALUE + 1;

  private Prefetch() {}

  /** Takes a value that was loaded only to be in the cache. */
  public static void touch(long loaded) {
    if (loaded == unlikely) {
      unlikely++;
    }
  }

  /** Touches the start of a range. */
  public static void touch(ByteBuffer buffer, int offset, int length) {
    int sum = length == 0 ? 0 : buffer.get(offset);
    for (int at = offset + Math.min(length, MAX_BYTES) - 1; at > offset; at -= LINE_BYTES) {
      sum += buffer.get(at);
    }
    touch(sum);
  }
}
