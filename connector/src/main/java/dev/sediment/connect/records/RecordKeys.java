package dev.sediment.connect.records;

import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.SchemaEnvelope;
import dev.sediment.schemas.codec.Utf8;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Reads a record's key so that it means the same under every converter. */
final class RecordKeys {
  private RecordKeys() {}

  /**
   * Returns the key as a plain value. Bytes and text that spell a JSON object or string are parsed,
   * as {@code JsonConverter} would have; any other text is the key as it stands.
   */
  static @Nullable Object plain(SinkRecord record) {
    try {
      Object key = record.key();
      byte[] bytes = ConnectValues.bytes(key);
      if (bytes != null) {
        Utf8.checkRecordSize(bytes.length);
        key = Utf8.decode(bytes);
      }
      return SchemaEnvelope.unwrap(
          key instanceof String text ? parse(text) : ConnectValues.plain(record.keySchema(), key));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the record's key: " + Messages.of(e), e);
    }
  }

  private static @Nullable Object parse(String key) {
    String text = key.startsWith("\uFEFF") ? key.substring(1) : key;
    String start = text.stripLeading();
    if (!start.startsWith("{") && !start.startsWith("\"")) {
      if (text.startsWith("\0")) {
        throw new IllegalArgumentException(
            "it begins with a zero byte, as Avro and binary integers do; set key.converter to the"
                + " converter for that format");
      }
      return text;
    }
    try {
      return JsonValues.read(Utf8.encode(text));
    } catch (IllegalArgumentException notJson) {
      return text;
    }
  }
}
