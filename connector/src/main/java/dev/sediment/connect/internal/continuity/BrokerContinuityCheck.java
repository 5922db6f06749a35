package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.offsets.StoreName;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks a task's cursors against the topic ids and the start and end offsets that the brokers
 * report.
 *
 * <p>Consecutive offsets in a steady stream need no request. The task waits for the brokers in only
 * three cases: when it places a cursor, when a delivery does not begin at the expected offset, and
 * when records arrive after a pause long enough for the topic to have been deleted and created
 * again.
 */
final class BrokerContinuityCheck implements ContinuityCheck {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerContinuityCheck.class);

  /** Less than it takes to delete, create and fill a topic and for a consumer to find it again. */
  private static final long SILENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** How long a broker may lag in learning of a topic that the consumer already has. */
  private static final Duration METADATA_DELAY = Duration.ofSeconds(15);

  private final KafkaLogs logs;
  private final GraphService service;
  private final Assignment assignment;
  private final ContinuityRules rules;
  private final LogWatch watch;
  private final StoreName storeName;
  private final Map<String, Long> topicSeenAt = new HashMap<>();

  BrokerContinuityCheck(
      SinkConfig config, KafkaLogs logs, GraphService service, Assignment assignment) {
    this.logs = logs;
    this.service = service;
    this.assignment = assignment;
    storeName = new StoreName(config);
    rules = new ContinuityRules(config, service.counts());
    watch = new LogWatch(config, logs, service, assignment, rules);
  }

  @Override
  public void place() {
    List<PartitionCursor> unplaced = assignment.unplaced();
    if (unplaced.isEmpty()) {
      return;
    }
    try {
      // Each of the three only grows, and trails the next. So this order shows no false fault.
      Map<TopicPartition, OffsetAndMetadata> committed = KafkaLogs.await(logs.committed());
      if (!service.tryRefresh()) {
        return;
      }
      Map<Partition, Position> positions = service.store().positions();
      Map<TopicPartition, LogState> states = survey(unplaced);
      for (PartitionCursor cursor : unplaced) {
        LogState log = states.get(cursor.topicPartition());
        if (log != null) {
          Position stored = positions.get(cursor.partition());
          cursor.place(stored, start(cursor, stored, committed, log));
          assignment.seek(cursor);
          service.catchUp().reportEnd(cursor.partition(), log.readableEnd());
        } else if (cursor.idle().compareTo(METADATA_DELAY) > 0) {
          throw LogFaults.unknownTopic(cursor.partition());
        }
      }
    } catch (KafkaLogs.UnavailableException e) {
      LOG.warn("Waiting to start reading. {}", e.getMessage());
    }
  }

  @Override
  public boolean verify() {
    try {
      verifyBounds(assignment.cursors().stream().filter(PartitionCursor::inDoubt).toList());
      verifyTopics();
      return true;
    } catch (KafkaLogs.UnavailableException e) {
      LOG.warn(
          "Records are not applied until the brokers confirm that none is missing. {}",
          e.getMessage());
      return false;
    }
  }

  @Override
  public void watch(int delivered) {
    watch.tick(delivered);
  }

  @Override
  public void close() {
    watch.close();
  }

  private Position start(
      PartitionCursor cursor,
      @Nullable Position stored,
      Map<TopicPartition, OffsetAndMetadata> committed,
      LogState log) {
    try {
      return rules.start(cursor.partition(), stored, committed.get(cursor.topicPartition()), log);
    } catch (ConnectException fault) {
      storeName.noteFailure(committed);
      throw fault;
    }
  }

  /**
   * A jump is innocent if the log still starts at or before it: a marker, or compaction. Where the
   * brokers do not know the log, nothing vouches for the jump, and the cursor starts over.
   */
  private void verifyBounds(List<PartitionCursor> doubted) {
    if (doubted.isEmpty()) {
      return;
    }
    Map<TopicPartition, LogState> states = survey(doubted);
    for (PartitionCursor cursor : doubted) {
      LogState log = states.get(cursor.topicPartition());
      OffsetRange jump = cursor.jump();
      if (log != null) {
        ContinuityRules.requireSameLog(cursor.partition(), cursor.position(), log);
        topicSeenAt.put(cursor.partition().topic(), System.nanoTime());
        if (jump != null && jump.from() < log.start()) {
          if (service.isBehindStore(cursor)) {
            cursor.unplace();
          } else {
            long to = Math.min(jump.to(), log.start());
            rules.gap(cursor.partition(), new OffsetRange(jump.from(), to));
            if (to < jump.to()) {
              assignment.shortenJump(cursor, to);
            }
          }
        }
      } else if (jump != null) {
        cursor.unplace();
      }
      cursor.clearDoubts();
    }
  }

  private void verifyTopics() {
    long now = System.nanoTime();
    Map<String, PartitionCursor> silent = new HashMap<>();
    for (PartitionCursor cursor : assignment.cursors()) {
      if (cursor.hasStaged()) {
        String topic = cursor.partition().topic();
        Long seenAt = topicSeenAt.get(topic);
        if (seenAt == null || now - seenAt > SILENCE_NANOS) {
          silent.put(topic, cursor);
        } else {
          topicSeenAt.put(topic, now);
        }
      }
    }
    if (silent.isEmpty()) {
      return;
    }
    var topics = KafkaLogs.await(logs.describe(silent.keySet()));
    silent.forEach(
        (name, cursor) -> {
          var topic = topics.get(name);
          if (topic != null && !topic.topicId().toString().equals(cursor.position().topicId())) {
            throw LogFaults.recreated(
                cursor.partition(), cursor.position(), topic.topicId().toString());
          }
          topicSeenAt.put(name, System.nanoTime());
        });
  }

  private Map<TopicPartition, LogState> survey(List<PartitionCursor> cursors) {
    return KafkaLogs.await(
        logs.survey(cursors.stream().map(PartitionCursor::topicPartition).toList()));
  }
}
