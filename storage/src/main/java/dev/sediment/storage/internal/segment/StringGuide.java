package dev.sediment.storage.internal.segment;

import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.io.Section;
import dev.sediment.storage.internal.layer.TextPool;
import java.util.stream.IntStream;

/**
 * Estimates where a row's strings are, for prefetching. In SGV2, reading a string takes three
 * dependent loads, each of which misses the cache: the column, the string table's entry, and the
 * data. But strings are stored in order of first use, so a sparse sample predicts the last two
 * addresses, and all three can be fetched at once. No result depends on it.
 *
 * <pre>
 * SPOS   for every 32nd row, and for the end: u32 strings and u32 bytes of string data that
 *        earlier rows were the first to use
 * </pre>
 */
final class StringGuide {
  static final String TAG = "SPOS";
  private static final int STRIDE = 32;
  // Rows differ in length, so the estimate is widened by this much on either side.
  private static final int MARGIN_BYTES = 32;

  private final CheckedFile file;
  private final StringTable strings;
  private final int samplesAt;

  StringGuide(Region region, StringTable strings, int rows) {
    this.file = region.file();
    this.strings = strings;
    this.samplesAt = region.take(bytes(rows));
  }

  /** Returns the section for these columns of numbers in the pool. */
  static Section section(int[][] columns, int rows, TextPool pool) {
    return new Section(TAG, bytes(rows), sink -> write(columns, rows, pool, sink));
  }

  /** Starts to fetch what {@link #prefetch} reads first. */
  void locate(int row) {
    file.prefetch(samplesAt + 8 * (row / STRIDE));
  }

  /** Starts to fetch the new strings of a few rows from this one on; for none, just the first. */
  void prefetch(int row, int rows) {
    long before = file.i64(samplesAt + 8 * (row / STRIDE));
    long growth = file.i64(samplesAt + 8 * (row / STRIDE + 1)) - before;
    int newStrings = (int) growth;
    long newBytes = growth >>> 32;
    strings.prefetch(
        (int) before + newStrings * (row % STRIDE) / STRIDE,
        newStrings * rows / STRIDE + 1,
        (int) ((before >>> 32) + newBytes * (row % STRIDE) / STRIDE) - MARGIN_BYTES,
        (int) (newBytes * rows / STRIDE) + 2 * MARGIN_BYTES);
  }

  /** See {@link SegmentFile#rowsAround}. Each row has {@code fixedBytes} beside its new strings. */
  IntStream rowsAround(long offset, double fixedBytes, int rows) {
    int sample = 0;
    for (int end = (rows + STRIDE - 1) / STRIDE; end - sample > 1; ) {
      int middle = (sample + end) >>> 1;
      if (fixedBytes * STRIDE * middle + (file.i64(samplesAt + 8 * middle) >>> 32) <= offset) {
        sample = middle;
      } else {
        end = middle;
      }
    }
    return IntStream.range(sample * STRIDE, Math.min(rows, (sample + 1) * STRIDE));
  }

  private static long bytes(int rows) {
    return 8L * ((rows + STRIDE - 1) / STRIDE + 1);
  }

  private static void write(int[][] columns, int rows, TextPool pool, FileSink sink) {
    int strings = 0;
    int bytes = 0;
    for (int row = 0; row < rows; row++) {
      if (row % STRIDE == 0) {
        sink.u32(strings).u32(bytes);
      }
      for (int[] column : columns) {
        if (column[row] == strings) {
          bytes += pool.get(strings++).length();
        }
      }
    }
    sink.u32(strings).u32(bytes);
  }
}
