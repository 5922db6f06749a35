package dev.sediment.cli.suggest.sampling;

import static dev.sediment.cli.terminal.Amounts.count;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.codec.Messages;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * Samples the start of each partition of some topics, where a table's snapshot is. It joins no
 * group, commits no offsets and creates no topic.
 */
public final class TopicSampler {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE_PER_TOPIC = Duration.ofSeconds(30);

  private final Consumer<byte[], byte[]> consumer;
  private final PartReader keys;
  private final PartReader values;
  private final SampleSet samples;
  private final Terminal terminal;

  private TopicSampler(
      Consumer<byte[], byte[]> consumer,
      PartReader keys,
      PartReader values,
      SampleSet samples,
      Terminal terminal) {
    this.consumer = consumer;
    this.keys = keys;
    this.values = values;
    this.samples = samples;
    this.terminal = terminal;
  }

  /** Fills the set, and returns the settings with which a connector reads the same records. */
  public static Map<String, String> read(
      Collection<String> topics, ClientSettings settings, SampleSet samples, Terminal terminal) {
    try (PartReader keys = new PartReader(true, settings);
        PartReader values = new PartReader(false, settings);
        Consumer<byte[], byte[]> consumer =
            new KafkaConsumer<>(
                settings.forConsumer(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      TopicSampler sampler = new TopicSampler(consumer, keys, values, samples, terminal);
      Map<String, List<TopicPartition>> partitions = new LinkedHashMap<>();
      topics.forEach(topic -> partitions.put(topic, sampler.partitions(topic, settings)));
      partitions.forEach(sampler::sample);
      Map<String, String> converters = new LinkedHashMap<>();
      converters.put("key.converter", keys.converter());
      converters.put("value.converter", values.converter());
      return settings.forConnector(converters);
    } catch (TimeoutException e) {
      throw new CommandException(
          "no Kafka broker answers at "
              + settings.servers()
              + "; if it needs TLS or SASL, pass --consumer-config FILE",
          e);
    }
  }

  private List<TopicPartition> partitions(String topic, ClientSettings settings) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new CommandException("there is no topic " + topic + " at " + settings.servers());
    }
    return partitions;
  }

  private void sample(String topic, List<TopicPartition> partitions) {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<TopicPartition, Long> wanted = shares(starts, ends);
    consumer.assign(wanted.keySet());
    wanted.keySet().forEach(part -> consumer.seek(part, starts.getOrDefault(part, 0L)));
    Set<TopicPartition> open = new HashSet<>(wanted.keySet());
    List<String> faults = new ArrayList<>();
    long read = 0;
    Instant deadline = Instant.now().plus(PATIENCE_PER_TOPIC);
    while (!open.isEmpty() && !samples.isFull(topic) && Instant.now().isBefore(deadline)) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        TopicPartition partition = new TopicPartition(topic, record.partition());
        if (wanted.merge(partition, -1L, Long::sum) >= 0) {
          read++;
          add(record, faults);
        } else {
          samples.markPartial(topic);
        }
      }
      for (TopicPartition partition : List.copyOf(open)) {
        if (wanted.getOrDefault(partition, 0L) <= 0
            || consumer.position(partition) >= ends.getOrDefault(partition, 0L)) {
          consumer.pause(List.of(partition));
          open.remove(partition);
        }
      }
    }
    if (wanted.keySet().stream().anyMatch(p -> consumer.position(p) < ends.getOrDefault(p, 0L))) {
      samples.markPartial(topic);
    }
    report(topic, read, faults, open.isEmpty());
  }

  /** Divides the limit among the partitions. What a short one leaves goes to the longer ones. */
  private Map<TopicPartition, Long> shares(
      Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends) {
    List<Map.Entry<TopicPartition, Long>> lengths = new ArrayList<>();
    ends.forEach((part, end) -> lengths.add(Map.entry(part, end - starts.getOrDefault(part, 0L))));
    lengths.removeIf(length -> length.getValue() == 0);
    lengths.sort(Map.Entry.comparingByValue());
    Map<TopicPartition, Long> shares = new HashMap<>();
    long left = samples.limit();
    for (Map.Entry<TopicPartition, Long> length : lengths) {
      long share = Math.min(length.getValue(), left / (lengths.size() - shares.size()));
      shares.put(length.getKey(), share);
      left -= share;
    }
    return shares;
  }

  private void add(ConsumerRecord<byte[], byte[]> record, List<String> faults) {
    ConnectHeaders headers = new ConnectHeaders();
    for (Header header : record.headers()) {
      byte[] text = header.value();
      headers.addString(header.key(), text == null ? null : new String(text, UTF_8));
    }
    try {
      SchemaAndValue key = keys.read(record.topic(), record.headers(), record.key());
      SchemaAndValue value = values.read(record.topic(), record.headers(), record.value());
      samples.add(
          Sample.of(
              record.topic(),
              new SinkRecord(
                  record.topic(),
                  record.partition(),
                  key.schema(),
                  key.value(),
                  value.schema(),
                  value.value(),
                  record.offset(),
                  record.timestamp() < 0 ? null : record.timestamp(),
                  record.timestampType(),
                  headers)));
    } catch (IllegalArgumentException | DataException e) {
      faults.add(
          "partition "
              + record.partition()
              + ", offset "
              + record.offset()
              + ": "
              + Messages.of(e));
    }
  }

  private void report(String topic, long read, List<String> faults, boolean complete) {
    if (read == 0 && !complete) {
      throw new CommandException("the brokers sent no record of " + topic + " in time");
    } else if (read == 0) {
      terminal.note("Unsure: " + topic + " has no records, so the draft leaves it out.");
    } else if (faults.size() == read) {
      throw new CommandException("no record of " + topic + " can be read; at " + faults.get(0));
    } else if (!faults.isEmpty()) {
      terminal.note(
          "Unsure: %s of %s cannot be read, and will be bad for the connector too. The first is at %s"
              .formatted(count(faults.size(), "record"), topic, faults.get(0)));
    }
  }
}
