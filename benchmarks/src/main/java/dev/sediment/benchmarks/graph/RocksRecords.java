package dev.sediment.benchmarks.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The workload's records as RocksDB's keys and values. Each text has a u16 length before it, and
 * properties stay the JSON bytes that they came as.
 *
 * <pre>
 * family      key                               value
 * entities    id, bare                          type, class, name, source, properties
 * types       type, id                          nothing
 * outgoing    u32 hash of from, from, type, to  source, properties
 * incoming    u32 hash of to, to, type, from    the same again, which saves a hop a second read
 * </pre>
 *
 * The hash gives adjacency keys a prefix of fixed length, and so seeks a bloom filter.
 */
final class RocksRecords {
  static final int HASH_BYTES = 4;

  private RocksRecords() {}

  static byte[] entityKey(String id) {
    return id.getBytes(UTF_8);
  }

  static byte[] typeKey(String... typeAndId) {
    return pack(0, PropertyMap.EMPTY, typeAndId);
  }

  /** With the near end alone, this is the prefix of all its keys. */
  static byte[] adjacencyKey(String... nearTypeAndFar) {
    byte[] key = pack(HASH_BYTES, PropertyMap.EMPTY, nearTypeAndFar);
    ByteBuffer.wrap(key).putInt(nearTypeAndFar[0].hashCode());
    return key;
  }

  static byte[] value(Entity entity) {
    return pack(
        0,
        entity.properties(),
        entity.type(),
        entity.entityClass(),
        entity.name(),
        entity.source());
  }

  static byte[] value(Relationship relationship) {
    return pack(0, relationship.properties(), relationship.source());
  }

  static Entity entity(String id, byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    return new Entity(id, text(in), text(in), text(in), null, text(in), 0, properties(in));
  }

  static Relationship relationship(String from, String type, String to, byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    return new Relationship(null, from, type, to, text(in), properties(in));
  }

  static String text(ByteBuffer in) {
    int length = in.getChar();
    String text = new String(in.array(), in.arrayOffset() + in.position(), length, UTF_8);
    in.position(in.position() + length);
    return text;
  }

  private static PropertyMap properties(ByteBuffer in) {
    byte[] json = new byte[in.remaining()];
    in.get(json);
    return PropertyMap.ofValidUtf8(json);
  }

  private static byte[] pack(int gap, PropertyMap properties, @Nullable String... texts) {
    ByteBuffer json = properties.utf8();
    byte[][] encoded = new byte[texts.length][];
    int size = gap + json.remaining();
    for (int i = 0; i < texts.length; i++) {
      encoded[i] = Objects.requireNonNullElse(texts[i], "").getBytes(UTF_8);
      size += 2 + encoded[i].length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).position(gap);
    for (byte[] text : encoded) {
      out.putChar((char) text.length).put(text);
    }
    return out.put(json).array();
  }
}
