package dev.sediment.schemas.codec;

import dev.sediment.storage.model.Limits;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Spells scalars as text, the same way whichever converter read them. */
public final class PlainText {
  private static final int MAX_PLAIN_SCALE = 400;

  private PlainText() {}

  /**
   * Returns the text of a string, boolean or number. A number has no exponent and no trailing zeros
   * after its point, since one converter gives 7.50 where another gives 7.5.
   *
   * @param what names the value in the error for anything else
   */
  public static String of(String what, @Nullable Object value) {
    if (value instanceof String || value instanceof Boolean) {
      return value.toString();
    }
    String integer = JsonNumber.integerText(value);
    if (integer != null) {
      return integer;
    } else if (value instanceof Number binary) {
      return decimal(JsonNumber.shortest(binary));
    } else if (value instanceof JsonNumber number) {
      return decimal(number.text());
    }
    throw new IllegalArgumentException(
        what + " must be text, a number or a boolean, but it is " + Messages.describe(value));
  }

  private static String decimal(String spelling) {
    if (spelling.length() > Limits.TEXT_BYTES) {
      return spelling;
    }
    BigDecimal number = new BigDecimal(spelling);
    return Math.abs((long) number.scale()) > MAX_PLAIN_SCALE
        ? spelling
        : number.stripTrailingZeros().toPlainString();
  }
}
