package dev.sediment.connect;

import dev.sediment.query.http.QueryOptions;
import dev.sediment.s3.S3Options;
import dev.sediment.storage.StoreOptions;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** A connector's settings, parsed: its own, and those of Connect's that it must respect. */
final class SinkConfig {
  /** How many tasks the connector runs. It sets this itself, for its tasks. */
  static final String TASK_COUNT = "sediment.task.count";

  private final Map<String, String> settings;
  private final AbstractConfig parsed;

  SinkConfig(Map<String, String> settings) {
    this.settings = withoutNulls(settings);
    parsed = new AbstractConfig(Settings.definition(), this.settings, false);
  }

  /** A JSON null in a connector's config means that the setting is absent. */
  static Map<String, String> withoutNulls(Map<String, String> settings) {
    Map<String, String> present = new HashMap<>(settings);
    present.values().removeIf(Objects::isNull);
    return Map.copyOf(present);
  }

  Map<String, String> settings() {
    return settings;
  }

  String name() {
    return settings.getOrDefault("name", "sediment");
  }

  int taskCount() {
    return Integer.parseInt(settings.getOrDefault(TASK_COUNT, "1"));
  }

  Path directory() {
    return Path.of(parsed.getString(Settings.STORE_DIR)).toAbsolutePath().normalize();
  }

  StoreOptions storeOptions() {
    return StoreOptions.DEFAULTS
        .withFlushBytes(parsed.getLong(Settings.FLUSH_BYTES))
        .withFlushInterval(flushInterval())
        .withCompactionThreshold(parsed.getInt(Settings.COMPACTION_THRESHOLD))
        .withIndexedProperties(Set.copyOf(parsed.getList(Settings.INDEX_PROPERTIES)))
        .withRefreshInterval(Duration.ofMillis(parsed.getLong(Settings.REFRESH_INTERVAL)));
  }

  Duration flushInterval() {
    return Duration.ofMillis(parsed.getLong(Settings.FLUSH_INTERVAL));
  }

  @Nullable URI sharedUri() {
    return uri(Settings.SHARED_URI);
  }

  S3Options s3Options() {
    return S3Options.DEFAULTS
        .withEndpoint(uri(Settings.S3_ENDPOINT))
        .withRegion(parsed.getString(Settings.S3_REGION))
        .withAddressing(
            parsed.getBoolean(Settings.S3_PATH_STYLE)
                ? S3Options.Addressing.PATH
                : S3Options.Addressing.VIRTUAL_HOST);
  }

  boolean skipsGaps() {
    return "skip".equalsIgnoreCase(parsed.getString(Settings.GAP_POLICY));
  }

  boolean hasKafkaClient() {
    return !parsed.getList(Settings.KAFKA_SERVERS).isEmpty();
  }

  /** Returns a fresh copy of the {@code kafka.*} settings, without the prefix. */
  Map<String, Object> kafkaClient() {
    return new HashMap<>(parsed.originalsWithPrefix(Settings.KAFKA_PREFIX));
  }

  /** Returns whether the connector subscribes to a topic. */
  Predicate<String> subscription() {
    String regex = connect(SinkTask.TOPICS_REGEX_CONFIG, "");
    return regex.isEmpty()
        ? List.of(connect(SinkTask.TOPICS_CONFIG, "").split("\\s*,\\s*", -1))::contains
        : Pattern.compile(regex).asMatchPredicate();
  }

  String group() {
    return connect("consumer.override.group.id", "connect-" + name());
  }

  IsolationLevel isolation() {
    return connect("consumer.override.isolation.level", "").equalsIgnoreCase("read_committed")
        ? IsolationLevel.READ_COMMITTED
        : IsolationLevel.READ_UNCOMMITTED;
  }

  boolean toleratesBadRecords() {
    return connect("errors.tolerance", "none").equalsIgnoreCase("all");
  }

  /** Returns whether Kafka's JSON converter puts a schema's defaults in place of nulls. */
  boolean replacesNulls(String converter) {
    return connect(converter, "")
            .matches("(org\\.apache\\.kafka\\.connect\\.json\\.)?Json(Converter)?")
        && !connect(converter + ".schemas.enable", "").equalsIgnoreCase("false")
        && !connect(converter + ".replace.null.with.default", "").equalsIgnoreCase("false");
  }

  boolean servesQueries() {
    return parsed.getBoolean(QuerySettings.ENABLED);
  }

  String queryHost() {
    return parsed.getString(QuerySettings.HOST);
  }

  int queryPort() {
    return parsed.getInt(QuerySettings.PORT);
  }

  QueryOptions queryOptions() {
    return QuerySettings.options(parsed);
  }

  private String connect(String setting, String defaultValue) {
    return settings.getOrDefault(setting, defaultValue).strip();
  }

  private @Nullable URI uri(String setting) {
    String text = parsed.getString(setting);
    return text == null || text.isEmpty() ? null : URI.create(text);
  }
}
