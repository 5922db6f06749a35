package dev.sediment.connect.mapping.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.PlainText;
import dev.sediment.storage.model.Limits;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Joins values into an id so that different values never give the same one. */
final class IdParts {
  private static final HexFormat HEX = HexFormat.of().withUpperCase().withPrefix("%");

  private IdParts() {}

  /** Percent-encodes the separators and the percent sign, and nothing else. */
  static String escape(String part, String separators) {
    StringBuilder escaped = new StringBuilder(part.length());
    for (int i = 0; i < part.length(); ) {
      int c = part.codePointAt(i);
      i += Character.charCount(c);
      if (c == '%' || separators.indexOf(c) >= 0) {
        HEX.formatHex(escaped, Character.toString(c).getBytes(UTF_8));
      } else {
        escaped.appendCodePoint(c);
      }
    }
    return escaped.toString();
  }

  /**
   * Returns the text of a whole key. A key with one field is that field's value. Several are joined
   * by colons in the order of their names, since some converters do not keep any other.
   */
  static String keyText(Object key) {
    if (!(key instanceof Map<?, ?> fields) || fields.isEmpty()) {
      return PlainText.of("the record's key", key);
    }
    StringJoiner text = new StringJoiner(":");
    for (Map.Entry<?, ?> field : new TreeMap<Object, Object>(fields).entrySet()) {
      String part = PlainText.of("each field of the record's key", field.getValue());
      append(text, fields.size() == 1 ? part : escape(part, ":"));
    }
    return text.toString();
  }

  /** Returns the text of a computed key that is a list: its values, joined in the same way. */
  static String listText(List<?> parts) {
    if (parts.isEmpty()) {
      throw new IllegalArgumentException("the key is an empty list");
    }
    StringJoiner text = new StringJoiner(":");
    for (Object value : parts) {
      String part = PlainText.of("each element of the key", value);
      append(text, parts.size() == 1 ? part : escape(part, ":"));
    }
    return text.toString();
  }

  /** Stops early, since a computed key can hold one huge text many times. */
  private static void append(StringJoiner text, String part) {
    if (text.add(part).length() > Limits.RECORD_BYTES) {
      throw new IllegalArgumentException(
          "the key is over the limit of " + Limits.TEXT_BYTES + " bytes");
    }
  }
}
