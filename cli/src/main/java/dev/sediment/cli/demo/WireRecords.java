package dev.sediment.cli.demo;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.Utf8;
import java.io.IOException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Encodes samples as the bytes of Kafka records. */
final class WireRecords {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .registerModule(new SimpleModule().addSerializer(JsonNumber.class, new Digits()));

  private WireRecords() {}

  /** Returns a sample with its key and value in bytes: text as UTF-8, and the rest as JSON. */
  static SinkRecord encode(String topic, SinkRecord sample) throws IOException {
    return new SinkRecord(
        topic,
        sample.kafkaPartition(),
        null,
        bytes(sample.key()),
        null,
        bytes(sample.value()),
        sample.kafkaOffset(),
        sample.timestamp(),
        sample.timestampType(),
        sample.headers());
  }

  /** Converts a result of {@link #encode} for a producer, which adds a missing timestamp. */
  static ProducerRecord<byte[], byte[]> toProduce(SinkRecord record) throws IOException {
    Headers headers = new RecordHeaders();
    for (Header header : record.headers()) {
      headers.add(header.key(), bytes(header.value()));
    }
    return new ProducerRecord<>(
        record.topic(),
        record.kafkaPartition(),
        record.timestamp(),
        (byte[]) record.key(),
        (byte[]) record.value(),
        headers);
  }

  private static byte @Nullable [] bytes(@Nullable Object value) throws IOException {
    if (value == null) {
      return null;
    }
    return value instanceof String text ? Utf8.encode(text) : JSON.writeValueAsBytes(value);
  }

  /** Writes a number with the digits that it was given. */
  private static final class Digits extends JsonSerializer<JsonNumber> {
    @Override
    public void serialize(JsonNumber number, JsonGenerator json, SerializerProvider unused)
        throws IOException {
      json.writeNumber(number.text());
    }
  }
}
