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
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * Rows in the order of a key by which the segment is not sorted. It takes two sections: ascending
 * u64 entries, each the top 32 bits of a key above its row number, and their {@link Fences}. Keys
 * may share those bits, so the caller compares the whole key.
 */
final class KeyOrder {
  private static final long PREFIX = 0xFFFF_FFFF_0000_0000L;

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

  /** Returns, ascending, the rows whose key begins as this one does and that pass the test. */
  Rows rows(long high, IntPredicate wholeKeyMatches) {
    long prefix = high & PREFIX;
    long range = fences.range(prefix);
    int limit = Fences.end(range);
    int low = Fences.start(range);
    for (int end = limit; low < end; ) {
      int middle = (low + end) >>> 1;
      if (Long.compareUnsigned(entry(middle), prefix) < 0) {
        low = middle + 1;
      } else {
        end = middle;
      }
    }
    if (low == limit || (entry(low) & PREFIX) != prefix) {
      return Rows.NONE;
    }
    int first = low;
    return new Rows() {
      private int index = first;

      @Override
      public int next() {
        for (long entry; index < limit && ((entry = entry(index)) & PREFIX) == prefix; ) {
          index++;
          if (Integer.compareUnsigned((int) entry, rowCount) >= 0) {
            throw file.error(Reason.BAD_OFFSET, "has a bad offset: an order names a missing row");
          }
          if (wholeKeyMatches.test((int) entry)) {
            return (int) entry;
          }
        }
        return END;
      }
    };
  }

  private long entry(int index) {
    return file.i64(entriesAt + 8 * index);
  }
}
