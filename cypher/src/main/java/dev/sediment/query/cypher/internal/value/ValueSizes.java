package dev.sediment.query.cypher.internal.value;

import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.model.Limits;
import org.jspecify.annotations.Nullable;

/** Estimates the heap that a value retains, without traversing it. */
public final class ValueSizes {
  /** A place in an array. */
  public static final int REFERENCE = 4;

  /** An entry of a hash table, without its key and value. */
  public static final int HASH_ENTRY = 56;

  static final int CONTAINER = 48;

  private static final int NUMBER = 16;
  private static final int OTHER = 96;
  private static final int DEEPEST = 4 * Limits.NESTING;

  private ValueSizes() {}

  /** Returns the bytes of a value. */
  public static long of(@Nullable Object value) {
    if (value instanceof Element element) {
      return element.bytes();
    } else if (value instanceof String text) {
      return ofText(text.length());
    } else if (value instanceof Number) {
      return NUMBER;
    } else if (value instanceof ListValue list) {
      return list.bytes();
    } else if (value instanceof MapValue map) {
      return map.bytes();
    } else if (value instanceof PathValue path) {
      return CONTAINER + path.start().bytes() + path.edges().bytes();
    }
    return value == null || value instanceof Boolean ? 0 : OTHER;
  }

  /** Returns the bytes of a text of this length. */
  public static long ofText(long length) {
    return CONTAINER + 2 * length;
  }

  /** Returns the bytes of a row, without the values that it shares with the row before it. */
  @SuppressWarnings("ReferenceEquality") // Only the very same object takes no more heap.
  public static long ofRow(@Nullable Object[] row, @Nullable Object @Nullable [] previous) {
    long bytes = NUMBER + (long) REFERENCE * row.length;
    for (int i = 0; i < row.length; i++) {
      bytes += previous != null && previous[i] == row[i] ? 0 : of(row[i]);
    }
    return bytes;
  }

  static int depth(@Nullable Object value) {
    if (value instanceof ListValue list) {
      return list.depth();
    }
    return value instanceof MapValue map ? map.depth() : 0;
  }

  static int checkDepth(int depth) {
    if (depth > DEEPEST) {
      throw new QueryFailure(
          QueryFailure.Fault.TOO_LARGE,
          "A list or map is nested more than " + DEEPEST + " levels deep");
    }
    return depth;
  }
}
