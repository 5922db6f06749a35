package dev.sediment.query.cypher.internal.value;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The equality of {@code DISTINCT} and grouping. Unlike with {@code =}, null equals null and NaN
 * equals NaN.
 */
public final class Equivalence {
  private static final int MULTIPLIER = 0x9E3779B1;

  private Equivalence() {}

  /** Returns a key for a hash table, which equivalent values share. */
  public static @Nullable Object key(@Nullable Object value) {
    if (value instanceof Double number && Comparisons.isWhole(number)) {
      return number.longValue();
    }
    return value;
  }

  /** Returns such a key for a row of values, which the caller must not change afterwards. */
  public static @Nullable Object keyOfRow(@Nullable Object[] values) {
    return values.length == 1 ? key(values[0]) : new RowKey(values);
  }

  static boolean test(@Nullable Object left, @Nullable Object right) {
    return Objects.equals(key(left), key(right));
  }

  static boolean all(@Nullable Object[] left, @Nullable Object[] right) {
    if (left.length != right.length) {
      return false;
    }
    for (int i = 0; i < left.length; i++) {
      if (!test(left[i], right[i])) {
        return false;
      }
    }
    return true;
  }

  static int hash(@Nullable Object[] values) {
    int hash = 1;
    for (Object value : values) {
      hash = MULTIPLIER * hash + Objects.hashCode(key(value));
    }
    return hash;
  }

  private static final class RowKey {
    private final @Nullable Object[] values;

    RowKey(@Nullable Object[] values) {
      this.values = values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof RowKey that && all(values, that.values);
    }

    @Override
    public int hashCode() {
      return hash(values);
    }
  }
}
