package dev.sediment.connect.mapping.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.sediment.schemas.codec.JsonNumber;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What Debezium sends for a large PostgreSQL value (TOAST) that an update left unchanged. It is one
 * sequence of bytes, put into the shape of the column's type:
 *
 * <ul>
 *   <li>text, JSON and the like: the bytes as text;
 *   <li>binary: the bytes, in any of the spellings of {@code binary.handling.mode};
 *   <li>hstore: the text as its own key and value, in a map or in JSON;
 *   <li>an array of text or of binary values: that one element;
 *   <li>an array of UUIDs: one UUID that is derived from the bytes;
 *   <li>an array of numbers, dates or times: one number for each byte, with the byte's sign.
 * </ul>
 */
public final class Placeholder {
  public static final Placeholder DEFAULT = parse("__debezium_unavailable_value");

  /** Ends a sentence about a field, where a mapping cannot do without its value. */
  public static final String EXPLANATION =
      "holds Debezium's placeholder for an unchanged large value; set REPLICA"
          + " IDENTITY FULL on the table";

  private static final String HEX = "hex:";

  /** Longer than any spelling of a byte at the largest scale that PostgreSQL allows. */
  private static final int MAX_NUMBER_CHARS = 1024;

  private final byte[] bytes;
  private final String text;
  private final Set<String> spellings;
  private final int longestSpelling;
  private final String asUuid;

  private Placeholder(byte[] bytes) {
    this.bytes = bytes;
    text = new String(bytes, UTF_8);
    String quoted = '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    spellings =
        Set.copyOf(
            List.of(
                text,
                Base64.getEncoder().encodeToString(bytes),
                Base64.getUrlEncoder().encodeToString(bytes),
                HexFormat.of().formatHex(bytes),
                "{" + quoted + ":" + quoted + "}"));
    longestSpelling = spellings.stream().mapToInt(String::length).max().orElseThrow();
    asUuid = UUID.nameUUIDFromBytes(bytes).toString();
  }

  /** Reads Debezium's {@code unavailable.value.placeholder}: text, or {@code hex:} and digits. */
  public static Placeholder parse(String setting) {
    if (!setting.startsWith(HEX)) {
      return new Placeholder(setting.getBytes(UTF_8));
    }
    String digits = setting.substring(HEX.length());
    if (digits.isEmpty()
        || digits.length() % 2 != 0
        || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException(
          "hex: must be followed by two hexadecimal digits for each byte");
    }
    return new Placeholder(HexFormat.of().parseHex(digits));
  }

  /** Dates and times match only while they are still numbers. */
  public boolean matches(@Nullable Object value) {
    if (value instanceof String candidate) {
      return candidate.length() >= text.length()
          && candidate.length() <= longestSpelling
          && spellings.contains(candidate);
    } else if (value instanceof List<?> array) {
      return (array.size() == 1
              && array.get(0) instanceof String item
              && (matches(item) || item.equals(asUuid)))
          || (array.size() == bytes.length && holdsTheBytes(array));
    }
    return value instanceof Map<?, ?> hstore && hstore.size() == 1 && text.equals(hstore.get(text));
  }

  private boolean holdsTheBytes(List<?> array) {
    int scale = array.get(0) instanceof String ? guessScale(array) : 0;
    for (int i = 0; i < bytes.length; i++) {
      BigDecimal number = number(array.get(i), scale);
      if (number == null || number.compareTo(BigDecimal.valueOf(bytes[i])) != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * JSON without a schema gives a decimal's digits, but not its scale. Returns the scale at which
   * the first byte other than zero would have that many digits.
   */
  private int guessScale(List<?> array) {
    for (int i = 0; i < bytes.length; i++) {
      BigDecimal digits = bytes[i] == 0 ? null : number(array.get(i), 0);
      if (digits != null) {
        return Math.max(0, digits.precision() - BigDecimal.valueOf(bytes[i]).precision());
      }
    }
    return 0;
  }

  /** Reads a number, or a decimal as it looks without its schema. Anything else gives null. */
  private static @Nullable BigDecimal number(@Nullable Object item, int scale) {
    if (item instanceof Map<?, ?> decimal) {
      boolean whole = "0".equals(JsonNumber.integerText(decimal.get("scale")));
      return whole && decimal.get("value") instanceof String base64 ? number(base64, 0) : null;
    }
    boolean numeric = item instanceof Number || item instanceof JsonNumber;
    String spelling = numeric || item instanceof String ? String.valueOf(item) : "";
    if (spelling.isEmpty() || spelling.length() > MAX_NUMBER_CHARS) {
      return null;
    }
    try {
      return numeric
          ? new BigDecimal(spelling)
          : new BigDecimal(new BigInteger(Base64.getDecoder().decode(spelling)), scale);
    } catch (IllegalArgumentException notANumber) {
      return null;
    }
  }
}
