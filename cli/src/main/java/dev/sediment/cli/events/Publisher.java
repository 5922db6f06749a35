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
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends records in order and without duplicates, and stops at the first that Kafka rejects. */
public final class Publisher implements AutoCloseable {
  private final Producer<byte[], byte[]> producer;

  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicReference<String> failure = new AtomicReference<>();

  /** Takes over a producer. */
  public Publisher(Producer<byte[], byte[]> producer) {
    this.producer = producer;
  }

  /** Connects, and checks that the topic exists. The overrides are producer settings. */
  public static Publisher connect(String servers, String topic, Properties overrides) {
    Publisher publisher = connect(servers, overrides);
    try {
      publisher.producer.partitionsFor(topic);
      return publisher;
    } catch (RuntimeException e) {
      publisher.close();
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new CommandException("there is no topic " + topic + " at " + servers, e);
      }
      throw e instanceof TimeoutException
          ? new CommandException("no Kafka broker answers at " + servers, e)
          : e;
    }
  }

  /** Creates a publisher for topics that are known to exist. */
  public static Publisher connect(String servers, Properties overrides) {
    Properties settings = new Properties();
    settings.put("client.id", "sediment-publish");
    settings.put("compression.type", "lz4");
    settings.put("batch.size", "262144");
    settings.put("linger.ms", "20");
    settings.put("max.request.size", Integer.toString(Limits.RECORD_BYTES + (1 << 20)));
    settings.put("max.block.ms", "20000");
    settings.putAll(overrides);
    settings.put("bootstrap.servers", servers);
    return new Publisher(
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /**
   * Queues a record, or throws if Kafka has rejected an earlier one.
   *
   * @param origin names the record in the error message if Kafka rejects it
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  public void send(ProducerRecord<byte[], byte[]> record, Supplier<String> origin) {
    requireNoFailure();
    producer.send(
        record,
        (stored, refusal) -> {
          if (refusal == null) {
            acknowledged.incrementAndGet();
          } else {
            failure.compareAndSet(null, origin.get() + ": " + refusal.getMessage());
          }
        });
  }

  /** Waits until the brokers have acknowledged all records, and returns their number. */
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
          "Kafka rejected "
              + failure.get()
              + " (published: at least "
              + count(acknowledged.get(), "record")
              + ")");
    }
  }
}
