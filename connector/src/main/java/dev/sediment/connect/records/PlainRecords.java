package dev.sediment.connect.records;

import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.SchemaEnvelope;
import dev.sediment.schemas.codec.TimeFormat;
import dev.sediment.schemas.codec.Utf8;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record's key and value as a mapping would see them, for tools that have no mappings yet. What
 * cannot be read is an {@link IllegalArgumentException}.
 */
public final class PlainRecords {
  private static final ConnectValues VALUES = new ConnectValues(TimeFormat.ISO);

  private PlainRecords() {}

  /** Returns the key, or null for none. */
  public static @Nullable Object key(SinkRecord record) {
    return new LazyKey(record, VALUES).get();
  }

  /** Returns the value, or null for a tombstone. Text and bytes must hold JSON. */
  public static @Nullable Object value(SinkRecord record) {
    Object given = record.value();
    byte[] json = given instanceof String text ? Utf8.encode(text) : ConnectValues.bytes(given);
    return SchemaEnvelope.unwrap(
        json == null ? VALUES.plain(record.valueSchema(), given) : JsonValues.read(json),
        VALUES.times());
  }
}
