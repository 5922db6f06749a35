package dev.sediment.connect.internal.metrics;

import static java.util.stream.Collectors.toMap;

import dev.sediment.connect.internal.partition.IngestCounts;
import dev.sediment.connect.internal.partition.Outcome;
import dev.sediment.query.http.Metric;
import dev.sediment.query.http.ServerHooks;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells {@code /health}, {@code /metrics} and JMX how a service is doing. It reads no rows. */
public final class ServiceMetrics implements ServerHooks {
  private final GraphStore store;
  private final IngestCounts counts;
  private final CatchUp catchUp;
  private final Supplier<List<Warning>> warnings;
  private final boolean knowsLag;
  private final long startedAt = System.nanoTime();
  private final LongAdder taskFailures = new LongAdder();
  private final LongAdder queries = new LongAdder();
  private final LongAdder queryNanos = new LongAdder();
  private volatile @Nullable String failure;

  public ServiceMetrics(
      GraphStore store,
      IngestCounts counts,
      CatchUp catchUp,
      boolean knowsLag,
      Supplier<List<Warning>> warnings) {
    this.store = store;
    this.counts = counts;
    this.catchUp = catchUp;
    this.knowsLag = knowsLag;
    this.warnings = warnings;
  }

  /** Counts a task that has failed, whether or not other tasks still run in this worker. */
  public void countTaskFailure() {
    taskFailures.increment();
  }

  /** Makes {@code /health} give the cause of the last task's failure from now on. */
  public void reportFailure(String cause) {
    failure = "The task has failed, and the graph no longer changes. " + cause;
  }

  @Override
  public Optional<String> notReadyReason() {
    return Optional.ofNullable(failure).or(catchUp::shortfall);
  }

  @Override
  public List<Warning> warnings() {
    return warnings.get();
  }

  @Override
  public Map<String, Long> records() {
    return Outcome.ALL.stream().collect(toMap(Outcome::label, counts::records));
  }

  @Override
  public Map<String, Map<String, Long>> recordsByMapping() {
    Map<String, Map<String, Long>> mappings = new LinkedHashMap<>();
    for (String mapping : counts.mappings()) {
      mappings.put(
          mapping,
          Outcome.OF_MAPPINGS.stream()
              .collect(toMap(Outcome::label, outcome -> counts.records(mapping, outcome))));
    }
    return mappings;
  }

  @Override
  public Map<Partition, Long> lag() {
    return catchUp.lag();
  }

  @Override
  public List<Metric> metrics() {
    List<Metric> metrics = new ArrayList<>();
    for (Outcome outcome : Outcome.ALL) {
      metrics.add(
          Metric.counter(
                  "sediment_records", "Records by outcome.", (double) counts.records(outcome))
              .withLabel("outcome", outcome.label()));
    }
    for (String mapping : counts.mappings()) {
      for (Outcome outcome : Outcome.OF_MAPPINGS) {
        double count = (double) counts.records(mapping, outcome);
        metrics.add(
            Metric.counter("sediment_mapping_records", "Records by mapping and outcome.", count)
                .withLabel("mapping", mapping)
                .withLabel("outcome", outcome.label()));
      }
    }
    metrics.add(Metric.counter("sediment_gaps", "Gaps skipped.", (double) counts.gaps()));
    metrics.add(
        Metric.counter(
            "sediment_gap_offsets", "Offsets in skipped gaps.", (double) counts.gapOffsets()));
    addTaskState(metrics);
    return metrics;
  }

  private void addTaskState(List<Metric> metrics) {
    metrics.add(
        Metric.gauge(
            "sediment_failed",
            "1 once all of the connector's tasks in this worker have failed.",
            failure == null ? 0 : 1));
    metrics.add(
        Metric.counter(
            "sediment_task_failures", "Tasks that have failed.", (double) taskFailures.sum()));
    metrics.add(
        Metric.gauge(
            "sediment_uptime_seconds",
            "Time since the connector opened the store in this worker.",
            (System.nanoTime() - startedAt) / 1e9));
    if (knowsLag) {
      metrics.add(
          Metric.gauge(
              "sediment_lag_age_seconds",
              "Time since a task last read the end offset of one of its partitions.",
              catchUp.lagAge().toNanos() / 1e9));
    }
  }

  @Override
  public void queryFinished(String route, int status, Duration elapsed) {
    queries.increment();
    queryNanos.add(elapsed.toNanos());
  }

  /** Returns the store's warnings and the connector's, as {@code /v1/stats} does. */
  Stream<Warning> allWarnings() {
    return Stream.concat(store.warnings().stream(), warnings().stream());
  }

  GraphStore store() {
    return store;
  }

  IngestCounts counts() {
    return counts;
  }

  StorageStats.Activity queries() {
    return new StorageStats.Activity(queries.sum(), Duration.ofNanos(queryNanos.sum()));
  }
}
