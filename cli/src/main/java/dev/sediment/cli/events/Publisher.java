package dev.sediment.cli.events;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.storage.model.Limits;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends events to one topic, in order and once each, and stops at the first that is refused. */
public final class Publisher implements AutoCloseable {
  private final Producer<byte[], byte[]> producer;
  private final String topic;
  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicReference<String> failure = new AtomicReference<>();

  /** Takes over a producer. */
  public Publisher(Producer<byte[], byte[]> producer, String topic) {
    this.producer = producer;
    this.topic = topic;
  }

  /** Connects, and makes sure that the topic is there. The overrides are producer settings. */
  public static Publisher connect(String servers, String topic, Properties overrides) {
    Properties settings = new Properties();
    settings.put("client.id", "sediment-publish");
    settings.put("compression.type", "lz4");
    settings.put("batch.size", "262144");
    settings.put("linger.ms", "20");
    settings.put("max.request.size", Integer.toString(Limits.RECORD_BYTES + (1 << 20)));
    settings.put("max.block.ms", "20000");
    settings.putAll(overrides);
    settings.put("bootstrap.servers", servers);
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer.partitionsFor(topic);
      return new Publisher(producer, topic);
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new CommandException("there is no topic " + topic + " at " + servers, e);
      }
      throw e instanceof TimeoutException
          ? new CommandException("no Kafka broker answers at " + servers, e)
          : e;
    }
  }

  /**
   * Queues an event; throws if an earlier one has been refused.
   *
   * @param origin names the event, should it be refused
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  public void send(KeyedEvent event, Supplier<String> origin) {
    requireNoFailure();
    producer.send(
        event.toRecord(topic),
        (stored, refusal) -> {
          if (refusal == null) {
            acknowledged.incrementAndGet();
          } else {
            failure.compareAndSet(null, origin.get() + ": " + refusal.getMessage());
          }
        });
  }

  /** Waits until the brokers have all events so far, and returns their number. */
  public long finish() {
    producer.flush();
    requireNoFailure();
    return acknowledged.get();
  }

  /** Drops what has not been sent; see {@link #finish}. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private void requireNoFailure() {
    if (failure.get() != null) {
      throw new CommandException(
          "Kafka did not take "
              + failure.get()
              + " (published: at least "
              + count(acknowledged.get(), "event")
              + ")");
    }
  }
}
