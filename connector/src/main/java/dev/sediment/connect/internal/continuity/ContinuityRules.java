package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.offsets.StoreName;
import dev.sediment.connect.internal.partition.IngestCounts;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides where to resume a partition, given the store's offset and the state of the log, and
 * applies {@code offset.gap.policy} to a gap.
 */
final class ContinuityRules {
  private static final Logger LOG = LoggerFactory.getLogger(ContinuityRules.class);

  private final boolean skipsGaps;
  private final IngestCounts counts;

  ContinuityRules(SinkConfig config, IngestCounts counts) {
    skipsGaps = config.skipsGaps();
    this.counts = counts;
  }

  /**
   * Returns where to start reading.
   *
   * @param committed the group's offset, which tells a lost store from a new one
   */
  Position start(
      Partition partition,
      @Nullable Position stored,
      @Nullable OffsetAndMetadata committed,
      LogState log) {
    if (committed != null
        && !StoreName.isIn(committed)
        && (stored == null || stored.nextOffset() != committed.offset())) {
      LOG.warn(
          "Ignoring the group's offset {} of {}, because no task of this connector"
              + " committed it. The task resumes from the offset in the store. To change that"
              + " offset, use PATCH /connectors/NAME/offsets.",
          committed.offset(),
          partition);
    }
    if (stored == null) {
      if (committed != null && log.start() > 0) {
        OffsetRange missing = new OffsetRange(0, log.start());
        skipOrThrow(
            partition, missing, LogFaults.lostStore(partition, missing, committed.offset()));
      }
      return new Position(log.start(), log.topicId());
    }
    requireSameLog(partition, stored, log);
    if (stored.nextOffset() < log.start()) {
      gap(partition, new OffsetRange(stored.nextOffset(), log.start()));
    }
    return new Position(Math.max(stored.nextOffset(), log.start()), log.topicId());
  }

  /** Checks a position against a state of the log that was taken after it was reached. */
  static void requireSameLog(Partition partition, Position position, LogState log) {
    if (!log.isTopicOf(position)) {
      throw LogFaults.recreated(partition, position, log.topicId());
    }
    if (position.nextOffset() > log.end()) {
      throw LogFaults.shortened(partition, position.nextOffset(), log);
    }
  }

  /** Returns only if the policy lets the task go on without these offsets. */
  void gap(Partition partition, OffsetRange missing) {
    skipOrThrow(partition, missing, LogFaults.gap(partition, missing));
  }

  private void skipOrThrow(Partition partition, OffsetRange missing, ConnectException fault) {
    if (!skipsGaps) {
      throw fault;
    }
    LOG.warn("{}. Going on, as offset.gap.policy=skip.", LogFaults.describeGap(partition, missing));
    counts.addGap(missing.to() - missing.from());
  }
}
