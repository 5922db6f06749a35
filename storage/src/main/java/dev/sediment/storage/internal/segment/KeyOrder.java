package dev.sediment.storage.internal.segment;

import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.io.Section;
import dev.sediment.storage.internal.layer.RadixSort;
import dev.sediment.storage.internal.layer.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * Rows in the order of a key by which the segment is not sorted. It takes two sections: ascending
 * u64 entries, each the top 32 bits of a key above its row number, and their {@link Fences}. Keys
 * may share those bits, so the caller compares the whole key.
 */
final class KeyOrder {
  private static final long PREFIX = 0xFFFF_FFFF_0000_0000L;

  private static final int GROUP = 8;

  private final CheckedFile file;
  private final int rowCount;
  private final int entriesAt;
  private final Fences fences;

  KeyOrder(Region entries, Region fences, int rowCount) {
    this.file = entries.file();
    this.rowCount = rowCount;
    this.entriesAt = entries.position();
    this.fences = new Fences(fences, entries.remaining() / 8);
  }

  /** Sorts the ascending {@code rows} in place, and returns their two sections. */
  static List<Section> sections(String tag, String fenceTag, int[] rows, IntToLongFunction highs) {
    IntToLongFunction entry = row -> (highs.applyAsLong(row) & PREFIX) | row;
    RadixSort.sort(rows, 1, (row, word) -> entry.applyAsLong(row), Comparator.naturalOrder());
    long[] entries = new long[rows.length];
    Arrays.setAll(entries, i -> entry.applyAsLong(rows[i]));
    return List.of(
        new Section(tag, 8L * entries.length, sink -> Arrays.stream(entries).forEach(sink::u64)),
        Fences.section(fenceTag, entries.length, i -> entries[i] & PREFIX));
  }

  /** Starts to fetch what {@link #rows} reads first. */
  void locate(long high) {
    fences.prefetch(high & PREFIX);
  }

  /** Starts to fetch the entries that it reads next. */
  void prefetchEntries(long high) {
    long range = fences.range(high & PREFIX);
    if (Fences.start(range) < Fences.end(range)) {
      file.prefetch(entriesAt + 8 * Fences.start(range));
    }
  }

  /** Names the first few rows that it will test. */
  void prefetchRows(long high, IntConsumer prefetch) {
    long range = fences.range(high & PREFIX);
    int end = Math.min(Fences.end(range), Fences.start(range) + GROUP);
    for (int index = Fences.start(range); index < end; index++) {
      if ((entry(index) & PREFIX) == (high & PREFIX)) {
        prefetch.accept(row(index));
      }
    }
  }

  /**
   * Returns, ascending, the rows whose key begins as this one does and that pass the test.
   *
   * @param prefetch is told of each row, a few at a time, before the test is
   */
  Rows rows(long high, IntConsumer prefetch, IntPredicate wholeKeyMatches) {
    long prefix = high & PREFIX;
    long range = fences.range(prefix);
    int start = firstAbove(Fences.start(range), Fences.end(range), prefix, -1);
    int end = firstAbove(start, Fences.end(range), prefix, 0);
    if (start == end) {
      return Rows.NONE;
    }
    return new Rows() {
      private int index = start;
      private int fetched = start;

      @Override
      public int next() {
        while (index < end) {
          if (index == fetched) {
            for (int last = Math.min(end, index + GROUP); fetched < last; fetched++) {
              prefetch.accept(row(fetched));
            }
          }
          int row = row(index++);
          if (wholeKeyMatches.test(row)) {
            return row;
          }
        }
        return END;
      }
    };
  }

  /** Returns the first entry whose prefix is not below this one (-1), or is above it (0). */
  private int firstAbove(int start, int end, long prefix, int order) {
    while (start < end) {
      int middle = (start + end) >>> 1;
      if (Long.compareUnsigned(entry(middle) & PREFIX, prefix) <= order) {
        start = middle + 1;
      } else {
        end = middle;
      }
    }
    return start;
  }

  private int row(int index) {
    int row = (int) entry(index);
    if (Integer.compareUnsigned(row, rowCount) >= 0) {
      throw file.error(
          Reason.BAD_OFFSET,
          "has a bad offset: a sorted list of rows refers to a row that does not exist");
    }
    return row;
  }

  private long entry(int index) {
    return file.i64(entriesAt + 8 * index);
  }
}
