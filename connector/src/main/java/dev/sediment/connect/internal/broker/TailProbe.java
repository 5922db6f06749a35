package dev.sediment.connect.internal.broker;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.OffsetRange;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks whether the rest of a partition contains any record. Connect's consumer silently skips
 * transaction markers and aborted records, so only a second consumer can distinguish those from
 * records that have not been delivered yet. That consumer joins no group, and is created on first
 * use.
 */
public final class TailProbe implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TailProbe.class);
  private static final Duration TIME_LIMIT = Duration.ofSeconds(2);

  /**
   * Offsets before which there is certainly nothing to wait for.
   *
   * @param nextDeliverable no record that the task's consumer could deliver lies before these
   * @param nextCommitted no committed record lies before these
   */
  public record Result(
      Map<TopicPartition, Long> nextDeliverable, Map<TopicPartition, Long> nextCommitted) {}

  private final SinkConfig config;
  private final Map<IsolationLevel, Consumer<byte[], byte[]>> consumers =
      new EnumMap<>(IsolationLevel.class);

  /** Where a committed record is known to wait, as it does for as long as a task is paused. */
  private final Map<TopicPartition, Long> waiting = new HashMap<>();

  public TailProbe(SinkConfig config) {
    this.config = config;
  }

  public Result read(Map<TopicPartition, OffsetRange> tails) {
    Map<TopicPartition, OffsetRange> unknown = new HashMap<>(tails);
    unknown.entrySet().removeIf(t -> Objects.equals(waiting.get(t.getKey()), t.getValue().from()));
    if (unknown.isEmpty()) {
      return new Result(Map.of(), Map.of());
    }
    Map<TopicPartition, Long> committed = scan(unknown, IsolationLevel.READ_COMMITTED);
    // The worker's own settings may hide aborted records too, but a task cannot see those.
    return config.isolation() == IsolationLevel.READ_COMMITTED
        ? new Result(committed, Map.of())
        : new Result(scan(unknown, IsolationLevel.READ_UNCOMMITTED), committed);
  }

  @Override
  public void close() {
    consumers.values().forEach(Consumer::close);
  }

  private Map<TopicPartition, Long> scan(
      Map<TopicPartition, OffsetRange> tails, IsolationLevel isolation) {
    Map<TopicPartition, Long> reached = new HashMap<>();
    Map<TopicPartition, OffsetRange> open = new HashMap<>(tails);
    try {
      Consumer<byte[], byte[]> consumer = consumers.computeIfAbsent(isolation, this::connect);
      consumer.unsubscribe();
      consumer.assign(tails.keySet());
      tails.forEach((partition, tail) -> consumer.seek(partition, tail.from()));
      long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
      while (!open.isEmpty() && System.nanoTime() - deadline < 0) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(20));
        for (Map.Entry<TopicPartition, OffsetRange> tail : Map.copyOf(open).entrySet()) {
          TopicPartition partition = tail.getKey();
          var found = records.records(partition);
          long offset =
              found.isEmpty() ? consumer.position(partition, TIME_LIMIT) : found.get(0).offset();
          reached.put(partition, offset);
          if (!found.isEmpty() && isolation == IsolationLevel.READ_COMMITTED) {
            waiting.put(partition, offset);
          }
          if (!found.isEmpty() || offset >= tail.getValue().to()) {
            consumer.pause(List.of(partition));
            open.remove(partition);
          }
        }
      }
    } catch (KafkaException e) {
      LOG.warn("Cannot read the end of {} with the kafka.* settings: {}", open.keySet(), e + "");
    }
    return reached;
  }

  private Consumer<byte[], byte[]> connect(IsolationLevel isolation) {
    Map<String, Object> settings = config.kafkaClient();
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.toString());
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20);
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
