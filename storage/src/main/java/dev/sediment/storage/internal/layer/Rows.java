package dev.sediment.storage.internal.layer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Row numbers, one at a time. */
@FunctionalInterface
public interface Rows {
  /** Marks the end of rows, and the lack of one. */
  int END = -1;

  /** No rows. */
  Rows NONE = () -> END;

  /** Returns the next row, or {@link #END} now and from then on. */
  int next();

  /** Returns the rows from {@code start} up to, but not including, {@code end}. */
  static Rows range(int start, int end) {
    return new Rows() {
      private int row = start;

      @Override
      public int next() {
        return row < end ? row++ : END;
      }
    };
  }

  /** Returns all rows of the first part, then all of the second, and so on. */
  static Rows concat(List<Rows> parts) {
    Deque<Rows> left = new ArrayDeque<>(parts);
    return () -> {
      for (; !left.isEmpty(); left.removeFirst()) {
        int row = left.getFirst().next();
        if (row != END) {
          return row;
        }
      }
      return END;
    };
  }
}
