package dev.sediment.connect;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** The task of {@link GraphSinkConnector}. Only Kafka Connect creates one. */
public final class GraphSinkTask extends SinkTask {
  private GraphServices.@Nullable Lease lease;
  private @Nullable Ingest ingest;
  private @Nullable JmxMetrics metrics;

  /** Called by Kafka Connect. */
  public GraphSinkTask() {}

  @Override
  public String version() {
    return PluginVersion.VALUE;
  }

  @Override
  public void start(Map<String, String> settings) {
    SinkConfig config = new SinkConfig(settings);
    Validation.require(settings);
    lease = GraphServices.lease(config);
    try {
      GraphService service = lease.service();
      metrics = new JmxMetrics(context, service.metrics());
      metrics.publish();
      ingest = new Ingest(config, context, service);
    } catch (RuntimeException e) {
      stop();
      throw e;
    }
  }

  @Override
  public void open(Collection<TopicPartition> partitions) {
    requireNonNull(ingest).open(partitions);
  }

  @Override
  public void put(Collection<SinkRecord> records) {
    requireNonNull(ingest).put(records);
    requireNonNull(metrics).publish();
  }

  @Override
  public Map<TopicPartition, OffsetAndMetadata> preCommit(
      Map<TopicPartition, OffsetAndMetadata> consumed) {
    return requireNonNull(ingest).preCommit(consumed);
  }

  @Override
  public void close(Collection<TopicPartition> partitions) {
    requireNonNull(ingest).close(partitions);
  }

  @Override
  public void stop() {
    try {
      if (ingest != null) {
        ingest.stop();
      }
    } finally {
      ingest = null;
      if (lease != null) {
        lease.release();
        lease = null;
      }
    }
  }
}
