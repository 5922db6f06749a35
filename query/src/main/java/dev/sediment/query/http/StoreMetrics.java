package dev.sediment.query.http;

import dev.sediment.query.http.internal.routes.StoreStatus;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.model.IndexStats;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;

/** A store's samples for {@code /metrics}. None of them reads a row. */
final class StoreMetrics {
  private final GraphStore store;
  private final StoreStatus status;

  /** A code stays once it has been seen, so that its gauge falls to 0 and does not vanish. */
  private final Set<String> warningCodes = new ConcurrentSkipListSet<>(Set.of("commits_failing"));

  StoreMetrics(GraphStore store, StoreStatus status) {
    this.store = store;
    this.status = status;
  }

  List<Metric> samples() {
    StorageStats stats = store.stats();
    List<Metric> samples = new ArrayList<>();
    boolean ready = status.notReadyReason().isEmpty();
    samples.add(Metric.gauge("sediment_ready", "1 while /health answers 200.", ready ? 1 : 0));
    samples.add(
        Metric.gauge(
            "sediment_checkpoint_age_seconds",
            "Time since the newest manifest was committed.",
            Math.max(0, Duration.between(stats.committedAt(), Instant.now()).toMillis() / 1e3)));
    samples.add(
        Metric.gauge(
            "sediment_memtable_bytes",
            "Heap of the MemTable and of those being flushed.",
            (double)
                (stats.memTable().bytes()
                    + stats.frozen().stream().mapToLong(StorageStats.Layer::bytes).sum())));
    samples.add(
        Metric.counter(
            "sediment_written_bytes",
            "Segment and index bytes written.",
            (double) stats.bytesWritten()));
    store.headroom().ifPresent(headroom -> addHeadroom(samples, headroom));
    addWarnings(samples);
    addLevels(samples, stats.runs());
    addIndexes(samples, store.indexStats());
    addActivity(samples, "sediment_flushes", "sediment_flush_seconds", "flushes", stats.flushes());
    addActivity(
        samples,
        "sediment_compactions",
        "sediment_compaction_seconds",
        "compactions",
        stats.compactions());
    store
        .positions()
        .forEach(
            (partition, at) ->
                samples.add(
                    of(
                        partition,
                        "sediment_position",
                        "The next offset to apply.",
                        at.nextOffset())));
    store
        .durablePositions()
        .forEach(
            (partition, at) ->
                samples.add(
                    of(
                        partition,
                        "sediment_durable_position",
                        "Where a restart resumes.",
                        at.nextOffset())));
    status
        .lag()
        .forEach(
            (partition, lag) ->
                samples.add(
                    of(
                        partition,
                        "sediment_lag",
                        "Offsets between the position and the end.",
                        lag)));
    return samples;
  }

  private void addHeadroom(List<Metric> samples, Headroom headroom) {
    if (headroom.diskSizeBytes() > 0) {
      Collections.addAll(
          samples,
          Metric.gauge(
              "sediment_disk_free_bytes",
              "Usable space on the file system of the store.",
              (double) headroom.diskFreeBytes()),
          Metric.gauge(
              "sediment_disk_size_bytes",
              "Size of the file system of the store.",
              (double) headroom.diskSizeBytes()));
    }
    // A reader commits and compacts nothing, and does not know the settings of the writer.
    if (!store.readOnly()) {
      Collections.addAll(
          samples,
          Metric.gauge(
              "sediment_uncommitted_age_seconds",
              "How long the oldest applied change has waited for its commit.",
              seconds(headroom.uncommittedAge())),
          Metric.gauge(
              "sediment_flush_interval_seconds",
              "The age of a change at which its flush starts.",
              seconds(headroom.flushInterval())),
          Metric.gauge(
              "sediment_uncompacted_flushes",
              "Flushes that no compaction has merged yet.",
              headroom.uncompactedFlushes()),
          Metric.gauge(
              "sediment_uncompacted_flushes_limit",
              "The number of uncompacted flushes at which the next flush waits.",
              (double) headroom.uncompactedFlushLimit()));
    }
  }

  private void addWarnings(List<Metric> samples) {
    List<String> standing = status.warnings().stream().map(Warning::code).toList();
    warningCodes.addAll(standing);
    for (String code : warningCodes) {
      samples.add(
          Metric.gauge(
                  "sediment_warnings",
                  "Warnings that stand now; /v1/stats has their details.",
                  Collections.frequency(standing, code))
              .withLabel("code", code));
    }
  }

  /** Reports levels 0 and 1 even when they are empty, so that their graphs have no holes. */
  private static void addLevels(List<Metric> samples, List<StorageStats.Run> runs) {
    int deepest = Math.max(1, runs.stream().mapToInt(StorageStats.Run::level).max().orElse(0));
    for (int level = 0; level <= deepest; level++) {
      long segments = 0;
      long bytes = 0;
      for (StorageStats.Run run : runs) {
        if (run.level() == level) {
          segments += run.segments();
          bytes += run.size().bytes();
        }
      }
      samples.add(
          Metric.gauge("sediment_segments", "Segment files.", (double) segments)
              .withLabel("level", Integer.toString(level)));
      samples.add(
          Metric.gauge("sediment_segment_bytes", "Size of the segment files.", (double) bytes)
              .withLabel("level", Integer.toString(level)));
    }
  }

  private static void addIndexes(List<Metric> samples, IndexStats indexes) {
    samples.add(
        Metric.gauge(
            "sediment_index_ready",
            "1 while queries have a topology index.",
            indexes.ready() ? 1 : 0));
    samples.add(
        Metric.gauge(
            "sediment_index_bytes",
            "Size of the topology index and the columns in use.",
            (double) (indexes.topologyBytes() + indexes.columnBytes())));
    addActivity(
        samples,
        "sediment_index_builds",
        "sediment_index_build_seconds",
        "builds of the topology index",
        indexes.topologyBuilds());
  }

  private static void addActivity(
      List<Metric> samples, String count, String time, String what, StorageStats.Activity done) {
    samples.add(Metric.counter(count, "Finished " + what + ".", (double) done.count()));
    samples.add(Metric.counter(time, "Time spent in " + what + ".", done.total().toNanos() / 1e9));
  }

  private static double seconds(Duration duration) {
    return duration.getSeconds() + duration.getNano() / 1e9;
  }

  private static Metric of(Partition partition, String name, String help, long value) {
    return Metric.gauge(name, help, (double) value)
        .withLabel("topic", partition.topic())
        .withLabel("partition", Integer.toString(partition.number()));
  }
}
