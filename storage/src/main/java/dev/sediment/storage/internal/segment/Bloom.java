package dev.sediment.storage.internal.segment;

import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.Region;

/**
 * SGV2's bloom filter: u64 bits, u32 probes, a zero u32, then the bits in u64 words. Keys are
 * already uniform, so probe {@code i} is bit {@code (low + i * (high | 1)) mod 2^64 mod bits}.
 */
public final class Bloom {
  private static final int BITS_PER_KEY = 10;
  private static final int PROBES = 7;
  private static final int MAX_PROBES = 64;
  private static final int PROBES_BEFORE_EXIT = 3;

  private final CheckedFile file;
  private final long bits;
  private final int probes;
  private final int wordsAt;

  Bloom(Region region) {
    file = region.file();
    bits = region.i64();
    probes = region.i32();
    region.take(4);
    if (bits <= 0 || probes < 1 || probes > MAX_PROBES) {
      throw file.error(
          Reason.INCONSISTENT, "has a bloom filter of " + bits + " bits and " + probes + " probes");
    }
    wordsAt = region.take(((bits - 1) / 64 + 1) * 8);
  }

  /** Returns false only if the key was never added. */
  public boolean mayContain(long high, long low) {
    long probe = low;
    int allSet = 1;
    for (int i = 0; i < probes; i++, probe += high | 1) {
      long bit = Long.remainderUnsigned(probe, bits);
      allSet &= file.u8(wordsAt + (int) (bit >>> 3)) >>> (bit & 7);
      // Each bit is a toss of a coin, on which a branch would be mispredicted half the time.
      if (i == PROBES_BEFORE_EXIT - 1 && allSet == 0) {
        return false;
      }
    }
    return allSet != 0;
  }

  /** Collects keys, and writes their filter. */
  static final class Builder {
    private final long[] words;

    Builder(int keys) {
      words = new long[Math.max(1, (int) (((long) BITS_PER_KEY * keys + 63) / 64))];
    }

    void add(long high, long low) {
      long bits = 64L * words.length;
      long probe = low;
      for (int i = 0; i < PROBES; i++, probe += high | 1) {
        long bit = Long.remainderUnsigned(probe, bits);
        words[(int) (bit >>> 6)] |= 1L << bit;
      }
    }

    long bytes() {
      return 16 + 8L * words.length;
    }

    void writeTo(FileSink sink) {
      sink.u64(64L * words.length).u32(PROBES).u32(0);
      for (long word : words) {
        sink.u64(word);
      }
    }
  }
}
