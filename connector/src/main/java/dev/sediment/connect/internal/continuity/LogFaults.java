package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.LogState;
import dev.sediment.connect.internal.partition.OffsetRange;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import org.apache.kafka.connect.errors.ConnectException;

/** The errors for a topic that no longer matches the store's offsets. Each says what to do. */
final class LogFaults {
  private static final String RESET =
      "stop the connector, reset its offsets (DELETE /connectors/NAME/offsets) and resume it";

  private LogFaults() {}

  static ConnectException recreated(Partition partition, Position stored, String topicId) {
    return new ConnectException(
        ("Topic %s was deleted and created again: the store read the topic with id %s,"
                + " and its id is now %s. To apply the new topic's records to the existing"
                + " graph, %s. To rebuild the graph from the new topic alone, also empty the"
                + " store before resuming.")
            .formatted(partition.topic(), stored.topicId(), topicId, RESET));
  }

  static ConnectException shortened(Partition partition, long next, LogState log) {
    return new ConnectException(
        ("The store has read %s up to offset %s, but the log ends at %s: the topic was"
                + " truncated, or deleted and created again. To apply the topic's current"
                + " records to the existing graph, %s.")
            .formatted(name(partition), next, log.end(), RESET));
  }

  static ConnectException gap(Partition partition, OffsetRange missing) {
    return new ConnectException(
        ("%s. To continue without them, set offset.gap.policy=skip, or %s. To have"
                + " them in the graph, publish them again.")
            .formatted(describeGap(partition, missing), RESET));
  }

  static ConnectException lostStore(Partition partition, OffsetRange missing, long committed) {
    return new ConnectException(
        ("%s. The store has no offset for this partition, but the connector's group"
                + " has committed offset %s, so an earlier store was lost. Restore a backup of"
                + " it. To continue without those records, set offset.gap.policy=skip, or %s.")
            .formatted(describeGap(partition, missing), committed, RESET));
  }

  static ConnectException unknownTopic(Partition partition) {
    return new ConnectException(
        ("The task was assigned %s, which the brokers in kafka.bootstrap.servers do not have."
                + " Either the topic was deleted, or they are not the brokers that the worker"
                + " consumes from.")
            .formatted(name(partition)));
  }

  static String describeGap(Partition partition, OffsetRange missing) {
    return ("Gap in %s (%s): the store needs offsets %s to %s, which Kafka no longer holds; the"
            + " next that it can read is %s")
        .formatted(name(partition), partition, missing.from(), missing.to() - 1, missing.to());
  }

  private static String name(Partition partition) {
    return "topic " + partition.topic() + ", partition " + partition.number();
  }
}
