package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A number with every digit that it came with.
 *
 * @param text its JSON spelling
 */
public record JsonNumber(String text) {
  /** Far beyond any database's decimals; printing takes more than linear time. */
  private static final int MAX_BITS = 1 << 20;

  private static final int MAX_PLAIN_SCALE = 1000;
  private static final int MAX_SCALE = 1_000_000_000;

  /** Spells a decimal, without an exponent unless its scale is extreme. */
  public static JsonNumber of(BigDecimal value) {
    long scale = Math.abs((long) value.scale());
    if (scale > MAX_SCALE || value.unscaledValue().bitLength() > MAX_BITS) {
      throw new IllegalArgumentException("a decimal's size or scale is out of range");
    }
    return new JsonNumber(scale <= MAX_PLAIN_SCALE ? value.toPlainString() : value.toString());
  }

  /** Spells a double or float with the fewest digits, which Java 17's own methods do not always. */
  static String shortest(Number binary) {
    return binary instanceof Float single
        ? NumberOutput.toString(single.floatValue(), true)
        : NumberOutput.toString(binary.doubleValue(), true);
  }

  /** Returns the decimal text of a plain value that is an integer, and null for any other. */
  public static @Nullable String integerText(@Nullable Object value) {
    if (value instanceof JsonNumber number) {
      String text = number.text;
      if (text.indexOf('.') >= 0 || text.indexOf('e') >= 0 || text.indexOf('E') >= 0) {
        return null;
      }
      return text.equals("-0") ? "0" : text;
    }
    boolean integer =
        value instanceof Number && !(value instanceof Double || value instanceof Float);
    return integer ? String.valueOf(value) : null;
  }

  @Override
  public String toString() {
    return text;
  }
}
