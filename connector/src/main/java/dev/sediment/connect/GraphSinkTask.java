package dev.sediment.connect;

import static java.util.Objects.requireNonNull;

import dev.sediment.connect.internal.ingest.RunningTask;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/**
 * The task of {@link GraphSinkConnector}. It only delegates to {@link RunningTask}. Only Kafka
 * Connect creates one.
 */
public final class GraphSinkTask extends SinkTask {
  private @Nullable RunningTask running;

  /** Called by Kafka Connect. */
  public GraphSinkTask() {}

  @Override
  public String version() {
    return PluginVersion.VALUE;
  }

  @Override
  public void start(Map<String, String> settings) {
    running = new RunningTask(settings, context);
  }

  @Override
  public void open(Collection<TopicPartition> partitions) {
    requireNonNull(running).open(partitions);
  }

  @Override
  public void put(Collection<SinkRecord> records) {
    requireNonNull(running).put(records);
  }

  @Override
  public Map<TopicPartition, OffsetAndMetadata> preCommit(
      Map<TopicPartition, OffsetAndMetadata> consumed) {
    return requireNonNull(running).preCommit(consumed);
  }

  @Override
  public void close(Collection<TopicPartition> partitions) {
    requireNonNull(running).close(partitions);
  }

  @Override
  public void stop() {
    RunningTask stopping = running;
    running = null;
    if (stopping != null) {
      stopping.stop();
    }
  }
}
