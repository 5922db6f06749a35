package dev.sediment.cli.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.EventJson;
import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.kafka.clients.producer.ProducerRecord;

/** An event as the key and value of a Kafka record. */
public final class KeyedEvent {
  private final byte[] key;
  private final byte[] value;

  private KeyedEvent(byte[] key, byte[] value) {
    this.key = key;
    this.value = value;
  }

  /** Encodes a change, keyed by its identity. */
  public static KeyedEvent of(Change change) {
    return new KeyedEvent(EventKeys.of(change).getBytes(UTF_8), EventJson.toEvent(change));
  }

  /** Reads what {@link #writeTo} wrote. */
  public static KeyedEvent readFrom(DataInput in) throws IOException {
    byte[] key = new byte[in.readInt()];
    byte[] value = new byte[in.readInt()];
    in.readFully(key);
    in.readFully(value);
    return new KeyedEvent(key, value);
  }

  /** Writes both lengths, the key and the value. */
  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(key.length);
    out.writeInt(value.length);
    out.write(key);
    out.write(value);
  }

  ProducerRecord<byte[], byte[]> toRecord(String topic) {
    return new ProducerRecord<>(topic, key, value);
  }
}
