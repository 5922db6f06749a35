package dev.sediment.storage.model;

import dev.sediment.storage.internal.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * The size limits of values. The model's constructors throw {@link IllegalArgumentException} for a
 * value that exceeds one.
 */
public final class Limits {
  /** The maximum length, in UTF-8 bytes, of an id, type, class, name, file or source. */
  public static final int TEXT_BYTES = 4096;

  /**
   * The maximum size, in bytes, of one input record, and of the JSON properties of one entity or
   * relationship.
   */
  public static final int RECORD_BYTES = 16 << 20;

  /** The maximum nesting depth of objects and arrays in properties, counting the outer object. */
  public static final int NESTING = Json.MAX_NESTING;

  private Limits() {}

  static String required(String field, @Nullable String text) {
    String present = optional(field, text);
    if (present == null) {
      throw new IllegalArgumentException("\"" + field + "\" is required and must not be empty");
    }
    return present;
  }

  /** Checks the text, and returns null for an empty one. */
  static @Nullable String optional(String field, @Nullable String text) {
    if (text == null || text.isEmpty()) {
      return null;
    }
    long bytes = utf8Length(field, text);
    if (bytes > TEXT_BYTES) {
      throw new IllegalArgumentException(
          "\"" + field + "\" has " + bytes + " bytes; the limit is " + TEXT_BYTES);
    }
    return text;
  }

  static long utf8Length(String field, String text) {
    long bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        continue;
      }
      bytes += c < 0x800 ? 1 : 2;
      if (Character.isSurrogate(c)) {
        if (++i == text.length() || !Character.isSurrogatePair(c, text.charAt(i))) {
          throw new IllegalArgumentException(
              "\"" + field + "\" is not valid Unicode: it holds half of a surrogate pair");
        }
      }
    }
    return bytes;
  }
}
