package dev.sediment.storage.internal.segment;

import dev.sediment.storage.internal.io.FileSink;

/** A column of 128-bit keys that is being written. */
final class KeyColumn {
  private final long[] halves;

  KeyColumn(int capacity) {
    halves = new long[2 * capacity];
  }

  void set(int row, long high, long low) {
    halves[2 * row] = low;
    halves[2 * row + 1] = high;
  }

  long high(int row) {
    return halves[2 * row + 1];
  }

  long low(int row) {
    return halves[2 * row];
  }

  /** Returns the filter of the first rows. */
  Bloom.Builder bloom(int rows) {
    Bloom.Builder bloom = new Bloom.Builder(rows);
    for (int row = 0; row < rows; row++) {
      if (row == 0 || low(row) != low(row - 1) || high(row) != high(row - 1)) {
        bloom.add(high(row), low(row));
      }
    }
    return bloom;
  }

  void writeTo(FileSink sink, int rows) {
    for (int i = 0; i < 2 * rows; i++) {
      sink.u64(halves[i]);
    }
  }
}
