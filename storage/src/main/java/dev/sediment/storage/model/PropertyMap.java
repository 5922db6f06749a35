package dev.sediment.storage.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.internal.json.Json;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The properties of an entity or relationship: any JSON object, kept as the bytes that it came in.
 * Numbers keep every digit. Of two equal keys the last wins.
 *
 * <p>As Java values, an integer is a {@link Long} or, beyond that, a {@link java.math.BigInteger};
 * any other number is a {@link java.math.BigDecimal}; the rest are {@link String}, {@link Boolean},
 * {@link java.util.List}, {@link Map} and null.
 */
public final class PropertyMap {
  /** No properties. */
  public static final PropertyMap EMPTY = new PropertyMap(new byte[0]);

  private final byte[] json;

  private PropertyMap(byte[] json) {
    this.json = json;
  }

  /**
   * Converts Java values: those of the class comment, and any finite {@link Number}.
   *
   * @throws IllegalArgumentException if a value has no JSON form or the whole is over a limit
   */
  public static PropertyMap of(Map<String, ? extends @Nullable Object> values) {
    return values.isEmpty() ? EMPTY : new PropertyMap(checkSize(Json.write(values)));
  }

  /**
   * Reads one JSON object.
   *
   * @throws IllegalArgumentException if the text is anything else or is over a limit
   */
  public static PropertyMap parse(String json) {
    Limits.utf8Length("properties", json);
    byte[] bytes = checkSize(json.getBytes(UTF_8));
    return Json.readObject(bytes).isEmpty() ? EMPTY : new PropertyMap(bytes);
  }

  /**
   * Adopts bytes without copying or checking them, for a caller that has just parsed them.
   *
   * @param json empty, or one JSON object in well-formed UTF-8, within {@link Limits} and with no
   *     exponent that overflows a {@link java.math.BigDecimal}. The caller must not change it
   *     afterwards.
   */
  public static PropertyMap ofValidUtf8(byte[] json) {
    return json.length <= "{}".length() ? EMPTY : new PropertyMap(json);
  }

  /** Parses the properties into a new map, in their own order. */
  public Map<String, @Nullable Object> toMap() {
    return Json.readObject(json);
  }

  /** Returns one top-level value: null if it is absent or JSON null. */
  public @Nullable Object get(String name) {
    return Json.readMember(json, name);
  }

  /** Returns compact JSON on one line, with each key once and each number as it was written. */
  public String toJson() {
    return new String(Json.compact(json), UTF_8);
  }

  /** Returns a read-only view of the bytes as they came in. No properties may be no bytes. */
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
