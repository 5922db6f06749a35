package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Partition;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a warning at start-up for each setting that could make the graph wrong without an error. */
final class StartWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(StartWarnings.class);

  private StartWarnings() {}

  static void aboutSettings(SinkConfig config) {
    for (String setting : config.unknownSettings()) {
      LOG.warn(
          "Connector {} ignores the unknown setting {}. Check its spelling.",
          config.name(),
          Messages.quote(setting));
    }
    if (config.isolation() != IsolationLevel.READ_COMMITTED) {
      LOG.warn(
          "Connector {} does not set consumer.override.isolation.level=read_committed. Unless the"
              + " worker sets it, records of aborted transactions will enter the graph.",
          config.name());
    }
    for (String converter : List.of("key.converter", "value.converter")) {
      if (config.replacesNulls(converter)) {
        LOG.warn(
            "Connector {} does not set {}.replace.null.with.default=false, so a null field that has"
                + " a default in its schema will enter the graph as that default.",
            config.name(),
            converter);
      }
    }
    if (!config.hasKafkaClient()) {
      LOG.warn(
          "Connector {} has no kafka.bootstrap.servers, so it can notice neither"
              + " expired records nor a topic that was deleted and created again.",
          config.name());
    }
  }

  /** Compares each topic's retention with the flush interval and with the checkpoint's age. */
  static void aboutRetention(
      SinkConfig config, KafkaLogs logs, Collection<String> topics, GraphStore store) {
    Duration age = Duration.between(store.stats().committedAt(), Instant.now());
    Set<Partition> read = store.durablePositions().keySet();
    for (String topic : topics) {
      boolean resumes = read.stream().anyMatch(partition -> partition.topic().equals(topic));
      var unused =
          logs.topicConfig(topic)
              .thenAccept(found -> compare(config, topic, found, resumes ? age : Duration.ZERO))
              .whenComplete(
                  (done, e) -> {
                    if (e != null) {
                      LOG.info("Cannot check the retention of topic {}: {}", topic, e.toString());
                    }
                  });
    }
  }

  private static void compare(SinkConfig config, String topic, Config found, Duration age) {
    String policy = value(found, TopicConfig.CLEANUP_POLICY_CONFIG).orElse("");
    List<String> limits = new ArrayList<>();
    if (policy.contains(TopicConfig.CLEANUP_POLICY_DELETE)) {
      limits.add(TopicConfig.RETENTION_MS_CONFIG);
    }
    if (policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
      limits.add(TopicConfig.DELETE_RETENTION_MS_CONFIG);
    }
    for (String limit : limits) {
      long millis = value(found, limit).map(Long::parseLong).orElse(-1L);
      if (millis >= 0 && age.toMillis() > millis) {
        LOG.warn(
            "The checkpoint of connector {} is {} ms old, older than {}={} of topic {}. Records or"
                + " tombstones written since then may be gone.",
            config.name(),
            age.toMillis(),
            limit,
            millis,
            topic);
      } else if (millis >= 0 && config.flushInterval().toMillis() >= millis) {
        LOG.warn(
            "Topic {} has {}={}, which does not outlast memtable.flush.interval.ms of"
                + " connector {}. A crash could lose records. Raise the retention, or lower the"
                + " flush interval.",
            topic,
            limit,
            millis,
            config.name());
      }
    }
  }

  private static Optional<String> value(Config config, String name) {
    return Optional.ofNullable(config.get(name)).map(ConfigEntry::value);
  }
}
