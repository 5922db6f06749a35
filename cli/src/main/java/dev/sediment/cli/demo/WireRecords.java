package dev.sediment.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.Utf8;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Samples as the bytes of Kafka records, and those records in the demo's temporary file. */
final class WireRecords {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .registerModule(new SimpleModule().addSerializer(JsonNumber.class, new Digits()));

  private WireRecords() {}

  /** Returns a sample with its key and value in bytes: text as it stands, all else as JSON. */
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

  /** Writes a record that {@link #encode} gave. */
  static void write(SinkRecord record, DataOutput out) throws IOException {
    out.writeUTF(record.topic());
    out.writeInt(record.kafkaPartition());
    out.writeLong(Objects.requireNonNullElse(record.timestamp(), -1L));
    writeBytes((byte[]) record.key(), out);
    writeBytes((byte[]) record.value(), out);
    out.writeInt(record.headers().size());
    for (Header header : record.headers()) {
      writeBytes(bytes(header.key()), out);
      writeBytes(bytes(header.value()), out);
    }
  }

  /** Reads what {@link #write} wrote. The producer stamps a record that has no timestamp. */
  static ProducerRecord<byte[], byte[]> read(DataInput in) throws IOException {
    String topic = in.readUTF();
    int partition = in.readInt();
    long timestamp = in.readLong();
    byte[] key = readBytes(in);
    byte[] value = readBytes(in);
    Headers headers = new RecordHeaders();
    for (int left = in.readInt(); left > 0; left--) {
      headers.add(new String(Objects.requireNonNull(readBytes(in)), UTF_8), readBytes(in));
    }
    return new ProducerRecord<>(
        topic, partition, timestamp < 0 ? null : timestamp, key, value, headers);
  }

  private static byte @Nullable [] bytes(@Nullable Object value) throws IOException {
    if (value == null) {
      return null;
    }
    return value instanceof String text ? Utf8.encode(text) : JSON.writeValueAsBytes(value);
  }

  private static void writeBytes(byte @Nullable [] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    if (bytes != null) {
      out.write(bytes);
    }
  }

  private static byte @Nullable [] readBytes(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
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
