package dev.sediment.connect.internal.ingest;

import static java.util.stream.Collectors.joining;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.config.Validation;
import dev.sediment.connect.internal.metrics.JmxMetrics;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.connect.internal.service.GraphServices;
import dev.sediment.connect.internal.worker.WorkerInternals;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.jspecify.annotations.Nullable;

/**
 * The state of a task between its start and its stop.
 *
 * <p>Connect cannot stop a task that is still starting. So if the shared location is unreachable,
 * {@code start} returns without a store, and the task keeps its consumer paused until the store is
 * open.
 */
public final class RunningTask {
  private static final int OFFSETS_SHOWN = 5;

  /** What a task has once the store is open. */
  private record Work(GraphService service, Ingest ingest, JmxMetrics metrics) {}

  private final SinkConfig config;
  private final SinkTaskContext context;
  private final WorkerInternals worker;
  private final Assignment assignment;
  private final GraphServices.ServiceShare share;
  private @Nullable Work work;

  public RunningTask(Map<String, String> settings, SinkTaskContext context) {
    config = new SinkConfig(settings);
    Validation.require(settings);
    this.context = context;
    worker = new WorkerInternals(context);
    assignment = new Assignment(context);
    share = GraphServices.join(config);
    try {
      share.awaitService().ifPresent(this::begin);
    } catch (RuntimeException | Error e) {
      share.release();
      throw e;
    }
  }

  public void open(Collection<TopicPartition> partitions) {
    assignment.add(partitions);
    if (work == null) {
      assignment.steer();
    } else {
      work.ingest().open();
    }
  }

  public void put(Collection<SinkRecord> records) {
    assignment.polled();
    if (work == null) {
      share.service().ifPresent(this::begin);
    }
    if (work == null) {
      assignment.steer(); // No cursor is placed yet, so these records will be read again.
    } else {
      work.ingest().put(records);
      work.metrics().publish();
    }
  }

  public Map<TopicPartition, OffsetAndMetadata> preCommit(
      Map<TopicPartition, OffsetAndMetadata> consumed) {
    assignment.keepPolling();
    return work == null ? Map.of() : work.ingest().preCommit(consumed);
  }

  public void close(Collection<TopicPartition> partitions) {
    try {
      if (work != null) {
        work.ingest().close(partitions);
      }
    } finally {
      assignment.remove(partitions);
    }
  }

  /** Connect also calls this for a task that has failed, and never calls that task again. */
  public void stop() {
    Optional<String> failure = Optional.empty();
    try {
      if (work != null) {
        failure = failure(work);
        if (failure.isPresent()) {
          work.service().metrics().countTaskFailure();
        }
        work.ingest().stop();
      }
    } finally {
      failure.ifPresentOrElse(share::releaseAfterFailure, share::release);
    }
  }

  private void begin(GraphService service) {
    JmxMetrics metrics = new JmxMetrics(context, service.metrics());
    metrics.publish();
    work = new Work(service, new Ingest(config, context, worker, service, assignment), metrics);
  }

  private Optional<String> failure(Work work) {
    Optional<Throwable> own = work.ingest().failure();
    if (!worker.failedUnasked().orElse(own.isPresent())) {
      return Optional.empty();
    }
    return Optional.of(
        own.map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString()))
            .orElseGet(() -> describeFailureInConnect(work.service())));
  }

  private String describeFailureInConnect(GraphService service) {
    var positions = service.store().positions();
    String offsets =
        positions.entrySet().stream()
            .limit(OFFSETS_SHOWN)
            .map(
                entry ->
                    "topic %s, partition %s, offset %s"
                        .formatted(
                            entry.getKey().topic(),
                            entry.getKey().number(),
                            entry.getValue().nextOffset()))
            .collect(joining("; ", "", positions.size() > OFFSETS_SHOWN ? "; and more" : ""));
    return ("Connect failed the task, most likely because a converter or a transform"
            + " rejected a record. The cause is in GET /connectors/%s/status.%s")
        .formatted(
            config.name(),
            offsets.isEmpty() ? "" : " The store's next record is at " + offsets + ".");
  }
}
