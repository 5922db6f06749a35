package dev.sediment.integration.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.cli.stack.Broker;
import dev.sediment.cli.stack.KafkaProcess;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.cli.stack.Worker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.Awaitility;

/**
 * One broker for all tests of the JVM, and one worker for those that do not stop theirs. Both start
 * on first use and end with the JVM. Their logs stay under {@code target/stack}.
 *
 * <p>Tests keep apart by their own topics, groups and connectors, and must not stop either process.
 */
public final class SharedBroker {
  private static final AtomicInteger NAMES = new AtomicInteger();
  private static final Broker BROKER =
      onChosenKafka(new Broker(Folders.fresh("broker")))
          .set("log.cleaner.backoff.ms", "500")
          .launch();

  private static Admin admin;
  private static KafkaProducer<byte[], byte[]> producer;
  private static Worker worker;

  private SharedBroker() {}

  /** Returns the broker's address, once it serves. */
  public static String bootstrapServers() {
    return BROKER.awaitReady().bootstrapServers();
  }

  /** Returns a name for a topic, group or connector that no other test has. */
  public static String uniqueName(String prefix) {
    return prefix + "-" + NAMES.incrementAndGet();
  }

  /** Returns the shared worker. Delete your connectors when you are done with them. */
  public static synchronized Worker worker() {
    if (worker == null) {
      worker = newWorker(uniqueName("shared")).start();
    }
    return worker;
  }

  /** Prepares a distributed worker of the caller's own in this group; start and close it. */
  public static Worker newWorker(String group) {
    return onChosenKafka(
        Worker.distributed(Folders.fresh(group), BROKER.bootstrapServers(), group));
  }

  /**
   * Runs a process on another release of Kafka, if {@code -Dsediment.kafka} names its jars' folder.
   */
  public static <T extends KafkaProcess<T>> T onChosenKafka(T process) {
    String jars = System.getProperty("sediment.kafka");
    return jars == null ? process : process.kafkaLib(Path.of(jars));
  }

  /** Returns the shipped connector settings for this broker. The map may be changed. */
  public static Map<String, String> sinkSettings(String topics, Path store, int queryPort) {
    return SinkSettings.of(BROKER.bootstrapServers(), topics, store, queryPort);
  }

  /** Returns the shared admin client. Do not close it. */
  public static synchronized Admin admin() {
    if (admin == null) {
      admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers()));
    }
    return admin;
  }

  /** Returns the shared producer. Do not close it. */
  public static synchronized KafkaProducer<byte[], byte[]> producer() {
    if (producer == null) {
      producer = newProducer(Map.of());
    }
    return producer;
  }

  /** Creates a producer of the caller's own, such as a transactional one. */
  public static KafkaProducer<byte[], byte[]> newProducer(Map<String, String> overrides) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", bootstrapServers());
    settings.put("batch.size", "131072");
    settings.put("max.request.size", "20971520");
    settings.putAll(overrides);
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Creates a topic with a unique name, and returns that. */
  public static String newTopic(String prefix, int partitions) {
    String topic = uniqueName(prefix);
    createTopic(new NewTopic(topic, partitions, (short) 1));
    return topic;
  }

  /** Creates a topic, and waits until all its partitions have a leader. */
  public static void createTopic(NewTopic topic) {
    join(admin().createTopics(List.of(topic)).all());
    Awaitility.await()
        .atMost(QueryClient.PATIENCE)
        .ignoreExceptions()
        .until(() -> !endOffsets(topic.name()).isEmpty());
  }

  /** Sends one record and waits for it. Key and value may be null. */
  public static RecordMetadata send(String topic, String key, String value) {
    Future<RecordMetadata> sent =
        producer().send(new ProducerRecord<>(topic, bytes(key), bytes(value)));
    producer().flush();
    return join(sent);
  }

  /** Sends records and waits for all of them. */
  public static void sendAll(Iterable<ProducerRecord<byte[], byte[]>> records) {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    records.forEach(record -> sent.add(producer().send(record)));
    producer().flush();
    sent.forEach(SharedBroker::join);
  }

  /** Returns the offset that the next record of each partition will get. */
  public static Map<TopicPartition, Long> endOffsets(String topic) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    join(admin().describeTopics(List.of(topic)).allTopicNames())
        .get(topic)
        .partitions()
        .forEach(p -> request.put(new TopicPartition(topic, p.partition()), OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    join(admin().listOffsets(request).all()).forEach((p, info) -> ends.put(p, info.offset()));
    return ends;
  }

  /** Waits for a {@link KafkaFuture}, {@link CompletableFuture} or the like. */
  public static <T> T join(Future<T> future) {
    try {
      return future.get();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }
}
