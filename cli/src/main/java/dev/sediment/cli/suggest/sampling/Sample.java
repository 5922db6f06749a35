package dev.sediment.cli.suggest.sampling;

import dev.sediment.connect.records.PlainRecords;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Utf8;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * One sampled record.
 *
 * @param record the record, whose key and value are plain values
 * @param inText whether the value was JSON inside a JSON string, which has been parsed
 */
public record Sample(SinkRecord record, boolean inText) {
  private static final long BYTES_PER_VALUE = 64;

  /** Reads a record. One that holds no JSON is an {@link IllegalArgumentException}. */
  static Sample of(String topic, SinkRecord given) {
    Object value = PlainRecords.value(given);
    boolean inText = false;
    if (value instanceof String text && JsonValues.beginsLikeJson(text)) {
      value = JsonValues.read(Utf8.encode(text));
      inText = true;
    }
    Object key = PlainRecords.key(given);
    return new Sample(
        new SinkRecord(
            topic,
            given.kafkaPartition(),
            null,
            key,
            null,
            value,
            given.kafkaOffset(),
            given.timestamp(),
            given.timestampType(),
            given.headers()),
        inText);
  }

  /** Returns the key, or null for none. */
  public @Nullable Object key() {
    return record.key();
  }

  /** Returns the value, or null for a tombstone. */
  public @Nullable Object value() {
    return record.value();
  }

  /** Returns the value's fields, which are none unless it is an object. */
  public Map<?, ?> fields() {
    return value() instanceof Map<?, ?> object ? object : Map.of();
  }

  /** Returns the last value of a header. */
  public @Nullable String header(String name) {
    Header header = record.headers().lastWithName(name);
    return header != null && header.value() instanceof String text ? text : null;
  }

  /** Estimates the heap that it takes. */
  long bytes() {
    long bytes = bytes(key()) + bytes(value());
    for (Header header : record.headers()) {
      bytes += bytes(header.value());
    }
    return bytes;
  }

  private static long bytes(@Nullable Object value) {
    if (value instanceof Map<?, ?> object) {
      return BYTES_PER_VALUE + object.values().stream().mapToLong(Sample::bytes).sum();
    } else if (value instanceof List<?> list) {
      return BYTES_PER_VALUE + list.stream().mapToLong(Sample::bytes).sum();
    }
    return BYTES_PER_VALUE + (value instanceof String text ? text.length() : 0);
  }
}
