package dev.sediment.storage.internal.layer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.model.PropertyMap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A reference to UTF-8 bytes in a MemTable or a mapped file, without a copy. It compares by its
 * bytes.
 *
 * @param buffer little-endian
 * @param offset of the first byte
 * @param length in bytes
 */
public record Text(ByteBuffer buffer, int offset, int length) implements Comparable<Text> {
  /** The empty text, which also stands for an absent one. */
  public static final Text EMPTY = of(new byte[0]);

  // Random, so that no producer can aim at one slot of a hash table. No file depends on it.
  private static final long SEED = new SplittableRandom().nextLong();
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  /** Wraps bytes. */
  public static Text of(byte[] bytes) {
    return new Text(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 0, bytes.length);
  }

  /** Wraps properties. */
  public static Text of(PropertyMap properties) {
    ByteBuffer json = properties.utf8().order(ByteOrder.LITTLE_ENDIAN);
    return new Text(json, 0, json.remaining());
  }

  /** Encodes a query's text, as {@link #encode} does. */
  public static Text of(String text) {
    return of(encode(text));
  }

  /**
   * Encodes a query's text. One with half a surrogate pair becomes bytes that no stored text has,
   * where the JDK would put a question mark and find something else.
   */
  public static byte[] encode(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)
          && (++i == text.length() || !Character.isSurrogatePair(c, text.charAt(i)))) {
        return new byte[] {(byte) 0xFF};
      }
    }
    return text.getBytes(UTF_8);
  }

  /** Returns whether it has no bytes. */
  public boolean isEmpty() {
    return length == 0;
  }

  /** Copies the bytes. */
  public byte[] toBytes() {
    byte[] bytes = new byte[length];
    buffer.get(offset, bytes);
    return bytes;
  }

  /** Returns a buffer of just these bytes. */
  public ByteBuffer slice() {
    return buffer.slice(offset, length);
  }

  /** Decodes it, with null for the empty text. */
  public @Nullable String toStringOrNull() {
    return length == 0 ? null : toString();
  }

  /** Returns the nth group of eight bytes, padded with zeros, as a number that sorts as they do. */
  public long word(int index) {
    int at = 8 * index;
    if (length - at >= 8) {
      return Long.reverseBytes(buffer.getLong(offset + at));
    }
    if (at < length && offset + at + 8 <= buffer.limit()) {
      // Quicker than a loop: read past the end, and clear what is not the text's.
      return Long.reverseBytes(buffer.getLong(offset + at)) & ~(-1L >>> (8 * (length - at)));
    }
    long word = 0;
    for (int i = at; i < length; i++) {
      word |= (buffer.get(offset + i) & 0xFFL) << (56 - 8 * (i - at));
    }
    return word;
  }

  @Override
  public int compareTo(Text other) {
    for (int word = 0; 8 * word < Math.min(length, other.length); word++) {
      int order = Long.compareUnsigned(word(word), other.word(word));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(length, other.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Text that) || length != that.length) {
      return false;
    } else if (length < 8) {
      return word(0) == that.word(0);
    }
    int last = length - 8;
    for (int i = 0; i < last; i += 8) {
      if (buffer.getLong(offset + i) != that.buffer.getLong(that.offset + i)) {
        return false;
      }
    }
    return buffer.getLong(offset + last) == that.buffer.getLong(that.offset + last);
  }

  @Override
  public int hashCode() {
    return (int) longHash();
  }

  /** Returns a hash that is long enough to stand for the text. It differs between processes. */
  public long longHash() {
    long hash = SEED + length;
    int i = 0;
    for (; i + 8 <= length; i += 8) {
      hash = mix(hash ^ buffer.getLong(offset + i));
    }
    long last = length >= 8 ? buffer.getLong(offset + length - 8) : word(0);
    return mix(mix(hash ^ last));
  }

  @Override
  public String toString() {
    return new String(toBytes(), UTF_8);
  }

  private static long mix(long value) {
    long product = value * MULTIPLIER;
    return product ^ product >>> 32;
  }
}
