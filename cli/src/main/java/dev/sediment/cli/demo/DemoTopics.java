package dev.sediment.cli.demo;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.schemas.codec.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** The topics on the demo's broker. */
final class DemoTopics {
  /** It has one partition, so events apply exactly in their files' order, detaches included. */
  static final String EVENTS = "graph-events";

  static final String GROUP_PREFIX = "sediment-demo-connect-";

  /** Samples may be of any age, and of the future too. */
  private static final Map<String, String> KEEP_ALL =
      Map.of("retention.ms", "-1", "message.timestamp.after.max.ms", Long.toString(Long.MAX_VALUE));

  private final String servers;
  private final Map<String, Integer> partitions;
  private final String connectGroup = GROUP_PREFIX + System.currentTimeMillis();

  /** Takes the topics that the connector reads, each with its number of partitions. */
  DemoTopics(String servers, Map<String, Integer> partitions) {
    this.servers = servers;
    this.partitions = Map.copyOf(partitions);
  }

  Set<String> names() {
    return partitions.keySet();
  }

  /**
   * Returns the name of this run's Connect cluster. An earlier run's would start its connector with
   * that run's ports and folder. Nothing is lost with it: the offsets are in the store.
   */
  String connectGroup() {
    return connectGroup;
  }

  /** Creates the topics that are missing, and deletes those of earlier clusters. */
  void prepare() {
    try (Admin admin = admin()) {
      Set<String> names = await(admin.listTopics().names());
      List<NewTopic> missing =
          partitions.entrySet().stream()
              .filter(topic -> !names.contains(topic.getKey()))
              .map(
                  topic ->
                      new NewTopic(topic.getKey(), topic.getValue(), (short) 1).configs(KEEP_ALL))
              .toList();
      await(admin.createTopics(missing).all());
      List<String> stale =
          names.stream()
              .filter(name -> name.startsWith(GROUP_PREFIX) && !name.startsWith(connectGroup))
              .toList();
      await(admin.deleteTopics(stale).all());
    }
  }

  /** Returns the sum of the offsets that the next record of each partition will get. */
  long totalOfEndOffsets() {
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    partitions.forEach(
        (topic, count) -> {
          for (int partition = 0; partition < count; partition++) {
            ends.put(new TopicPartition(topic, partition), OffsetSpec.latest());
          }
        });
    try (Admin admin = admin()) {
      return await(admin.listOffsets(ends).all()).values().stream()
          .mapToLong(ListOffsetsResultInfo::offset)
          .sum();
    }
  }

  private Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", servers));
  }

  private static <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new CommandException(
          "the demo's broker failed: " + Messages.of(Objects.requireNonNullElse(e.getCause(), e)),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while waiting for the broker");
    }
  }
}
