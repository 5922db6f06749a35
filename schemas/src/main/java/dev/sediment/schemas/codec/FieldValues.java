package dev.sediment.schemas.codec;

import dev.sediment.storage.model.PropertyMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the plain value of one top-level field. Null stands for an absent field. */
final class FieldValues {
  private FieldValues() {}

  static @Nullable String text(String field, @Nullable Object value) {
    if (value == null || value instanceof String) {
      return (String) value;
    }
    throw wrong(field, "text", value);
  }

  static @Nullable String id(String field, @Nullable Object value) {
    if (value == null || value instanceof String) {
      return (String) value;
    }
    String integer = JsonNumber.integerText(value);
    if (integer == null) {
      throw wrong(field, "text or an integer", value);
    }
    return integer;
  }

  static boolean flag(String field, @Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return value != null && (Boolean) value;
    }
    throw wrong(field, "true or false", value);
  }

  /** Avro and Connect have no unsigned type, so a {@link Long} stands for its 64 bits. */
  static long unsigned(Object value) {
    if (value instanceof Long bits) {
      return bits;
    }
    String digits = value instanceof String text ? text : JsonNumber.integerText(value);
    try {
      return Long.parseUnsignedLong(digits == null ? "" : digits);
    } catch (NumberFormatException e) {
      throw wrong("content_hash", "an integer from 0 to 2^64 - 1", value);
    }
  }

  static PropertyMap properties(@Nullable Object value) {
    if (value == null) {
      return PropertyMap.EMPTY;
    } else if (value instanceof PropertyMap ready) {
      return ready;
    } else if (value instanceof Map<?, ?> object) {
      return PropertyWriter.write(object);
    }
    throw wrong("properties", "an object", value);
  }

  private static IllegalArgumentException wrong(String field, String expected, Object value) {
    return new IllegalArgumentException(
        "\"" + field + "\" must be " + expected + ", but it is " + Messages.describe(value));
  }
}
