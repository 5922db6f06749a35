package dev.sediment.storage.internal.delta;

/**
 * A set of numbers with false positives. It has a bit for each number, but in a large graph several
 * numbers share one, and bits are never cleared. One thread sets bits; others see at least those
 * that were set before they last synchronized with it.
 */
final class Flags {
  private static final int MOST_BITS = 1 << 24;
  private static final int FEWEST_BITS = 1 << 12;

  private final long[] words;

  Flags(int numbers) {
    int bits = Math.max(FEWEST_BITS, Math.min(MOST_BITS - 1, numbers));
    words = new long[Integer.highestOneBit(bits) >>> 5];
  }

  void set(int number) {
    words[(number >>> 6) & (words.length - 1)] |= 1L << number;
  }

  boolean mayHave(int number) {
    return (words[(number >>> 6) & (words.length - 1)] & 1L << number) != 0;
  }
}
