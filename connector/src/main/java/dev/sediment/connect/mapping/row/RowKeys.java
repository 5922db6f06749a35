package dev.sediment.connect.mapping.row;

import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.PlainText;
import dev.sediment.schemas.codec.Utf8;
import dev.sediment.storage.model.Limits;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Spells a row's key for the ledger. The text is stored, so the way it is made must never change.
 *
 * <ul>
 *   <li>Text, a number or a boolean is spelt as in a template, since a key that is read as bytes
 *       cannot tell 42 from "42". Text that begins with one of <code>{ [ " # =</code> is quoted.
 *   <li>An object or a list is spelt like JSON without blanks, with fields in the order of their
 *       names, and with only quotes and backslashes escaped.
 *   <li>A spelling of over 1,024 characters is replaced by {@code #} and its SHA-256.
 *   <li>A key that a mapping computes follows {@code =MAPPING:}. Mappings share the entry of a key,
 *       and two that compute the same text can mean different rows, of different partitions.
 * </ul>
 */
public final class RowKeys {
  private static final int LONGEST = 1024;
  private static final String MARKS = "{[\"#=";

  private RowKeys() {}

  /** Returns the key of a row that cannot do without one. */
  public static String of(String mapping, Row row) {
    Object key = row.key().get();
    if (key == null) {
      throw new IllegalArgumentException(
          row.hasComputedKey()
              ? "the setting \"key\" gives no key (its result is null or empty), so no later"
                  + " record could replace this row"
              : "the record has no key, so no later record could replace its row; say what"
                  + " identifies the row with the setting \"key\", or use mode=append without a"
                  + " version");
    }
    String text = spell(row.hasComputedKey() ? key : withListParsed(key));
    String bounded = text.length() <= LONGEST ? text : "#" + sha256(text);
    return row.hasComputedKey() ? "=" + mapping + ":" + bounded : bounded;
  }

  /** Returns a key's text for a message. */
  public static String describe(String key) {
    return Messages.quote(key.startsWith("=") ? key.substring(key.indexOf(':') + 1) : key);
  }

  /**
   * A record's key that spells a JSON array is text under one converter and a list under another.
   */
  private static Object withListParsed(Object key) {
    if (key instanceof String text && text.startsWith("[") && text.endsWith("]")) {
      try {
        return JsonValues.read(Utf8.encode(text)) instanceof List<?> list ? list : key;
      } catch (IllegalArgumentException notJson) {
        return key;
      }
    }
    return key;
  }

  private static String spell(Object key) {
    boolean scalar =
        key instanceof String text
            ? MARKS.indexOf(text.charAt(0)) < 0
            : !(key instanceof Map || key instanceof List);
    if (scalar) {
      return PlainText.of("the key", key);
    }
    StringBuilder text = new StringBuilder();
    append(text, key);
    return text.toString();
  }

  private static void append(StringBuilder out, @Nullable Object value) {
    if (value instanceof String text) {
      out.append('"').append(text.replace("\\", "\\\\").replace("\"", "\\\"")).append('"');
    } else if (value instanceof Map<?, ?> object) {
      Map<?, ?> sorted = object.size() == 1 ? object : new TreeMap<Object, Object>(object);
      String separator = "";
      out.append('{');
      for (Map.Entry<?, ?> field : sorted.entrySet()) {
        append(out.append(separator), field.getKey());
        append(out.append(':'), field.getValue());
        separator = ",";
      }
      out.append('}');
    } else if (value instanceof List<?> list) {
      out.append('[');
      for (int i = 0; i < list.size(); i++) {
        append(out.append(i == 0 ? "" : ","), list.get(i));
      }
      out.append(']');
    } else {
      out.append(value == null ? "null" : PlainText.of("the key", value));
    }
    // A computed key can hold one huge text many times.
    if (out.length() > Limits.RECORD_BYTES) {
      throw new IllegalArgumentException("the key is over " + Limits.RECORD_BYTES + " bytes");
    }
  }

  private static String sha256(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(Utf8.encode(text)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java runtime has SHA-256", e);
    }
  }
}
