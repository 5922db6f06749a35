package dev.sediment.connect.internal.broker;

import dev.sediment.connect.internal.config.SinkConfig;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.connect.errors.ConnectException;

/**
 * An admin client for what Connect does not tell a task: topic ids, start and end offsets, and the
 * state of the consumer group. Results omit topics and partitions that do not exist. Thread-safe.
 */
public final class KafkaLogs implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 10_000;

  /** The brokers gave no answer, but may later. */
  public static final class UnavailableException extends ConnectException {
    private static final long serialVersionUID = 1;

    UnavailableException(Throwable cause) {
      super("The brokers in kafka.bootstrap.servers do not answer: " + cause.getMessage(), cause);
    }
  }

  private final Admin admin;
  private final IsolationLevel isolation;
  private final String group;

  public KafkaLogs(SinkConfig config) {
    isolation = config.isolation();
    group = config.group();
    try {
      admin = Admin.create(config.kafkaClient());
    } catch (KafkaException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new ConnectException("The kafka.* settings do not work: " + cause.getMessage(), e);
    }
  }

  /**
   * Waits for an answer, which takes a bounded time.
   *
   * @throws UnavailableException if asking again may help
   */
  public static <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ConnectException("Interrupted while waiting for Kafka", e);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw cause instanceof RetriableException
          ? new UnavailableException(cause)
          : new ConnectException(
              "Kafka rejected a request of the connector's own client; check the kafka.*"
                  + " settings and their ACLs: "
                  + cause,
              e);
    }
  }

  public CompletableFuture<List<String>> topics(Predicate<String> wanted) {
    return future(admin.listTopics(new ListTopicsOptions().timeoutMs(TIMEOUT_MILLIS)).names())
        .thenApply(names -> names.stream().filter(wanted).toList());
  }

  public CompletableFuture<Map<String, TopicDescription>> describe(Collection<String> topics) {
    DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
    Map<String, TopicDescription> found = new ConcurrentHashMap<>();
    return CompletableFuture.allOf(
            admin.describeTopics(topics, options).topicNameValues().values().stream()
                .map(KafkaLogs::unlessUnknown)
                .map(
                    answer ->
                        answer.thenAccept(topic -> topic.ifPresent(t -> found.put(t.name(), t))))
                .toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> found);
  }

  public CompletableFuture<Map<TopicPartition, LogState>> survey(
      Collection<TopicPartition> partitions) {
    Set<TopicPartition> wanted = Set.copyOf(partitions);
    return survey(wanted.stream().map(TopicPartition::topic).distinct().toList(), wanted::contains);
  }

  public CompletableFuture<Map<TopicPartition, LogState>> survey(
      Collection<String> topics, Predicate<TopicPartition> wanted) {
    return describe(topics)
        .thenCompose(
            found -> {
              Map<TopicPartition, String> ids = new HashMap<>();
              for (TopicDescription topic : found.values()) {
                topic.partitions().stream()
                    .map(info -> new TopicPartition(topic.name(), info.partition()))
                    .filter(wanted)
                    .forEach(partition -> ids.put(partition, topic.topicId().toString()));
              }
              return bounds(ids);
            });
  }

  /** Returns the offsets of the connector's consumer group. */
  public CompletableFuture<Map<TopicPartition, OffsetAndMetadata>> committed() {
    var options = new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS);
    return future(admin.listConsumerGroupOffsets(group, options).partitionsToOffsetAndMetadata())
        .thenApply(
            offsets -> {
              Map<TopicPartition, OffsetAndMetadata> present = new HashMap<>(offsets);
              present.values().removeIf(Objects::isNull);
              return present;
            });
  }

  /** Returns the state of the connector's consumer group, which is dead if there is none. */
  public CompletableFuture<GroupState> groupState() {
    var options = new DescribeConsumerGroupsOptions().timeoutMs(TIMEOUT_MILLIS);
    return future(admin.describeConsumerGroups(List.of(group), options).all())
        .thenApply(groups -> Objects.requireNonNull(groups.get(group)).groupState())
        .exceptionally(e -> recover(e, GroupIdNotFoundException.class, GroupState.DEAD));
  }

  /** Sets offsets of the group, which must be empty. Answers false if the brokers forbid that. */
  public CompletableFuture<Boolean> commitIfAllowed(
      Map<TopicPartition, OffsetAndMetadata> offsets) {
    var options = new AlterConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS);
    return future(admin.alterConsumerGroupOffsets(group, offsets, options).all())
        .thenApply(done -> true)
        .exceptionally(e -> recover(e, AuthorizationException.class, false));
  }

  public CompletableFuture<Config> topicConfig(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    DescribeConfigsOptions options = new DescribeConfigsOptions().timeoutMs(TIMEOUT_MILLIS);
    return future(admin.describeConfigs(List.of(resource), options).all())
        .thenApply(configs -> configs.get(resource));
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private CompletableFuture<Map<TopicPartition, LogState>> bounds(Map<TopicPartition, String> ids) {
    var starts = offsets(ids.keySet(), OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    var ends = offsets(ids.keySet(), OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    var readableEnds =
        isolation == IsolationLevel.READ_COMMITTED
            ? offsets(ids.keySet(), OffsetSpec.latest(), isolation)
            : ends;
    return CompletableFuture.allOf(starts, ends, readableEnds)
        .thenApply(
            done -> {
              Map<TopicPartition, LogState> logs = new HashMap<>();
              ids.forEach(
                  (partition, id) ->
                      logs.put(
                          partition,
                          new LogState(
                              id,
                              offset(starts, partition),
                              offset(ends, partition),
                              offset(readableEnds, partition))));
              return logs;
            });
  }

  private CompletableFuture<Map<TopicPartition, ListOffsetsResultInfo>> offsets(
      Set<TopicPartition> partitions, OffsetSpec spec, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, spec));
    return future(
        admin.listOffsets(request, new ListOffsetsOptions(level).timeoutMs(TIMEOUT_MILLIS)).all());
  }

  private static long offset(
      CompletableFuture<Map<TopicPartition, ListOffsetsResultInfo>> answer,
      TopicPartition partition) {
    return Objects.requireNonNull(answer.join().get(partition)).offset();
  }

  private static <T> CompletableFuture<Optional<T>> unlessUnknown(KafkaFuture<T> answer) {
    return future(answer)
        .thenApply(Optional::of)
        .exceptionally(e -> recover(e, UnknownTopicOrPartitionException.class, Optional.empty()));
  }

  private static <T> T recover(Throwable failure, Class<? extends Exception> expected, T answer) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (expected.isInstance(cause)) {
      return answer;
    }
    throw new CompletionException(cause);
  }

  private static <T> CompletableFuture<T> future(KafkaFuture<T> answer) {
    return answer.toCompletionStage().toCompletableFuture();
  }
}
