package dev.sediment.cli.demo;

import dev.sediment.cli.terminal.CommandException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** The topics on the demo's broker. */
final class DemoTopics {
  /** It has one partition, so events apply exactly in their files' order, detaches included. */
  static final String EVENTS = "graph-events";

  private static final String GROUP_PREFIX = "sediment-demo-connect-";

  private final String servers;
  private final String connectGroup = GROUP_PREFIX + System.currentTimeMillis();

  DemoTopics(String servers) {
    this.servers = servers;
  }

  /**
   * Returns the name of this run's Connect cluster. An earlier run's would start its connector with
   * that run's ports and folder. Nothing is lost with it: the offsets are in the store.
   */
  String connectGroup() {
    return connectGroup;
  }

  /** Creates the topic of events if it is missing, and deletes those of earlier clusters. */
  void prepare() {
    try (Admin admin = admin()) {
      Set<String> names = await(admin.listTopics().names());
      if (!names.contains(EVENTS)) {
        NewTopic topic = new NewTopic(EVENTS, 1, (short) 1).configs(Map.of("retention.ms", "-1"));
        await(admin.createTopics(List.of(topic)).all());
      }
      List<String> stale =
          names.stream()
              .filter(name -> name.startsWith(GROUP_PREFIX) && !name.startsWith(connectGroup))
              .toList();
      await(admin.deleteTopics(stale).all());
    }
  }

  /** Returns the offset that the next event will get. */
  long endOffset() {
    TopicPartition partition = new TopicPartition(EVENTS, 0);
    try (Admin admin = admin()) {
      return await(
              admin.listOffsets(Map.of(partition, OffsetSpec.latest())).partitionResult(partition))
          .offset();
    }
  }

  private Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", servers));
  }

  private static <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new CommandException("the demo's broker did not answer: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while waiting for the broker");
    }
  }
}
