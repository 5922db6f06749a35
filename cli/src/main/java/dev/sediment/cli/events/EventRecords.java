package dev.sediment.cli.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.EventJson;
import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Encodes events as Kafka records. */
public final class EventRecords {
  private EventRecords() {}

  /** Returns a record whose key identifies the entity or relationship that the event changes. */
  public static ProducerRecord<byte[], byte[]> of(String topic, Change change) {
    return new ProducerRecord<>(
        topic, EventKeys.of(change).getBytes(UTF_8), EventJson.toEvent(change));
  }
}
