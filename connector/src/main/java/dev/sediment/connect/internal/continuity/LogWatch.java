package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.broker.TailProbe;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches the start and end offsets of a task's partitions once a second, asynchronously. They give
 * the lag, and reveal problems that occur while no record arrives: a recreated topic, expired
 * records, or a log that ends in transaction markers or aborted records.
 */
final class LogWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LogWatch.class);
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** How long a cursor may wait for its records: on an idle task, and while others have a turn. */
  private static final Duration STUCK_WHEN_IDLE = Duration.ofMillis(500);

  private static final Duration STUCK_WHEN_BUSY = Duration.ofSeconds(5);

  private final KafkaLogs logs;
  private final GraphService service;
  private final Assignment assignment;
  private final ContinuityRules rules;
  private final TailProbe probe;
  private final Map<PartitionCursor, Position> surveyed = new HashMap<>();
  private @Nullable CompletableFuture<Map<TopicPartition, LogState>> survey;
  private long surveyedAt = System.nanoTime();

  LogWatch(
      SinkConfig config,
      KafkaLogs logs,
      GraphService service,
      Assignment assignment,
      ContinuityRules rules) {
    this.logs = logs;
    this.service = service;
    this.assignment = assignment;
    this.rules = rules;
    probe = new TailProbe(config);
  }

  void tick(int delivered) {
    if (survey != null && survey.isDone()) {
      try {
        review(KafkaLogs.await(survey), delivered == 0 ? STUCK_WHEN_IDLE : STUCK_WHEN_BUSY);
      } catch (KafkaLogs.UnavailableException e) {
        LOG.warn("Cannot check the topics. {}", e.getMessage());
      }
      survey = null;
      surveyed.clear();
    }
    if (survey == null && System.nanoTime() - surveyedAt >= INTERVAL_NANOS) {
      surveyedAt = System.nanoTime();
      service.surveyGoal();
      assignment.cursors().stream()
          .filter(PartitionCursor::placed)
          .forEach(cursor -> surveyed.put(cursor, cursor.position()));
      if (!surveyed.isEmpty()) {
        survey =
            logs.survey(surveyed.keySet().stream().map(PartitionCursor::topicPartition).toList());
      }
    }
  }

  @Override
  public void close() {
    probe.close();
  }

  private void review(Map<TopicPartition, LogState> states, Duration stuckAfter) {
    Map<TopicPartition, OffsetRange> tails = new HashMap<>();
    for (PartitionCursor cursor : assignment.cursors()) {
      Position position = surveyed.get(cursor);
      LogState log = states.get(cursor.topicPartition());
      if (position == null || log == null || !assignment.inStep(cursor)) {
        continue;
      }
      ContinuityRules.requireSameLog(cursor.partition(), position, log);
      service.catchUp().reportEnd(cursor.partition(), log.readableEnd());
      // A cursor that moves is checked by its records, which the consumer may have fetched in time.
      if (cursor.hasStaged() || cursor.idle().compareTo(stuckAfter) < 0) {
        continue;
      }
      if (cursor.next() < log.start()) {
        passGap(cursor, log);
      } else if (cursor.next() < log.readableEnd()) {
        tails.put(cursor.topicPartition(), new OffsetRange(cursor.next(), log.readableEnd()));
      }
    }
    if (!tails.isEmpty()) {
      passEmptyTails(tails);
    }
  }

  private void passGap(PartitionCursor cursor, LogState log) {
    if (service.isBehindStore(cursor)) {
      cursor.unplace();
    } else {
      rules.gap(cursor.partition(), new OffsetRange(cursor.next(), log.start()));
      cursor.advanceTo(log.start());
      assignment.seek(cursor);
    }
  }

  /** A position left before a marker would look like a gap once retention has taken the marker. */
  private void passEmptyTails(Map<TopicPartition, OffsetRange> tails) {
    TailProbe.Result result = probe.read(tails);
    for (PartitionCursor cursor : assignment.cursors()) {
      Long deliverable = result.nextDeliverable().get(cursor.topicPartition());
      if (deliverable != null && deliverable > cursor.next()) {
        cursor.advanceTo(deliverable);
        assignment.seek(cursor);
      }
      Long committed = result.nextCommitted().get(cursor.topicPartition());
      if (committed != null) {
        service.catchUp().reportOnlyAborted(cursor.partition(), cursor.next(), committed);
      }
    }
  }
}
