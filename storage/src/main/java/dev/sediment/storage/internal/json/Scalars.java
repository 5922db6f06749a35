package dev.sediment.storage.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Equality of texts, numbers and booleans, and index keys that agree with it. */
public final class Scalars {
  private static final int KEY_CHARS = 64;
  private static final MathContext KEY_DIGITS = new MathContext(40, java.math.RoundingMode.DOWN);

  private Scalars() {}

  /** Returns whether one of the values equals {@code actual}. Numbers compare by value. */
  public static boolean contains(List<Object> values, @Nullable Object actual) {
    BigDecimal number = decimal(actual);
    for (Object value : values) {
      BigDecimal wanted = number == null ? null : decimal(value);
      if (wanted != null ? wanted.compareTo(number) == 0 : value.equals(actual)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns a short key that equal values share, or null for a value that equals nothing. Long
   * values are cut, so unequal ones may share a key too.
   */
  public static byte @Nullable [] indexKey(@Nullable Object value) {
    BigDecimal number = decimal(value);
    String key;
    if (number != null) {
      key = "n" + scientific(number);
    } else if (value instanceof String text) {
      key = "s" + text.substring(0, Math.min(text.length(), KEY_CHARS));
    } else if (value instanceof Boolean) {
      key = "b" + value;
    } else {
      return null;
    }
    return key.getBytes(UTF_8);
  }

  /** Works on digits and exponent apart, because a scale near the end of its range overflows. */
  private static String scientific(BigDecimal number) {
    if (number.signum() == 0) {
      return "0";
    }
    BigDecimal digits = new BigDecimal(number.unscaledValue()).round(KEY_DIGITS);
    long exponent = (long) number.precision() - number.scale() - 1;
    return digits.stripTrailingZeros().unscaledValue() + "e" + exponent;
  }

  private static @Nullable BigDecimal decimal(@Nullable Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal;
    } else if (value instanceof BigInteger integer) {
      return new BigDecimal(integer);
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return new BigDecimal(number.toString());
    }
    return null;
  }
}
