package dev.sediment.storage.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.internal.json.Json;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The properties of an entity or relationship: any JSON object, stored as the bytes in which it
 * arrived. Numbers keep every digit. If a key occurs twice, the last value counts. Instances are
 * immutable, and are equal if they parse to equal maps.
 *
 * <p>As a Java value, an integer is a {@link Long}, or a {@link java.math.BigInteger} if it is too
 * large for that. Any other number is a {@link java.math.BigDecimal}. The remaining values are
 * {@link String}, {@link Boolean}, {@link java.util.List}, {@link Map} and null.
 */
public final class PropertyMap {
  /** No properties. */
  public static final PropertyMap EMPTY = new PropertyMap(new byte[0]);

  private final byte[] json;

  private PropertyMap(byte[] json) {
    this.json = json;
  }

  /**
   * Converts a map of Java values. It accepts the types in the class comment, any collection, and
   * also {@link Integer}, {@link Short}, {@link Byte}, and finite {@link Double} and {@link Float}
   * values.
   *
   * @throws IllegalArgumentException if a value has no JSON form, or the result exceeds the {@link
   *     Limits}
   */
  public static PropertyMap of(Map<String, ? extends @Nullable Object> values) {
    return values.isEmpty() ? EMPTY : new PropertyMap(checkSize(Json.write(values)));
  }

  /**
   * Parses the text of one JSON object.
   *
   * @throws IllegalArgumentException if the text is anything else, or exceeds the {@link Limits}
   */
  public static PropertyMap parse(String json) {
    Limits.utf8Length("properties", json);
    byte[] bytes = checkSize(json.getBytes(UTF_8));
    return Json.readObject(bytes).isEmpty() ? EMPTY : new PropertyMap(bytes);
  }

  /**
   * Expert API: wraps bytes without copying or checking them, for a caller that has just parsed
   * them.
   *
   * @param json empty, or one JSON object in well-formed UTF-8, within {@link Limits} and with no
   *     exponent that overflows a {@link java.math.BigDecimal}. The caller must not change it
   *     afterwards.
   */
  public static PropertyMap ofValidUtf8(byte[] json) {
    return json.length <= "{}".length() ? EMPTY : new PropertyMap(json);
  }

  /** Parses the properties into a new, mutable map, in the order in which they are stored. */
  public Map<String, @Nullable Object> toMap() {
    return Json.readObject(json);
  }

  /**
   * Returns the value of one top-level property, or null if it is absent or JSON null. Each call
   * parses the JSON.
   */
  public @Nullable Object get(String name) {
    return Json.readMember(json, name);
  }

  /** Returns compact JSON on one line, with each key once and each number as it was written. */
  public String toJson() {
    return new String(Json.compact(json), UTF_8);
  }

  /** Returns a read-only view of the stored JSON. If there are no properties, it may be empty. */
  public ByteBuffer utf8() {
    return ByteBuffer.wrap(json).asReadOnlyBuffer();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PropertyMap that
        && (Arrays.equals(json, that.json) || toMap().equals(that.toMap()));
  }

  @Override
  public int hashCode() {
    return toMap().hashCode();
  }

  @Override
  public String toString() {
    return toJson();
  }

  private static byte[] checkSize(byte[] json) {
    if (json.length > Limits.RECORD_BYTES) {
      throw new IllegalArgumentException(
          "\"properties\" has " + json.length + " bytes; the limit is " + Limits.RECORD_BYTES);
    }
    return json;
  }
}
