package dev.sediment.connect.internal.config;

import static java.util.stream.Collectors.toSet;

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
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** A connector's settings, parsed: its own, and those of Connect's that it must respect. */
public final class SinkConfig {
  /** How many tasks the connector runs. It sets this itself, for its tasks. */
  public static final String TASK_COUNT = "sediment.task.count";

  private final Map<String, String> settings;
  private final AbstractConfig parsed;

  public SinkConfig(Map<String, String> settings) {
    this.settings = withoutNulls(settings);
    parsed = new AbstractConfig(ConnectorSettings.definition(), this.settings, false);
  }

  /** A JSON null in a connector's config means that the setting is absent. */
  static Map<String, String> withoutNulls(Map<String, String> settings) {
    Map<String, String> present = new HashMap<>(settings);
    present.values().removeIf(Objects::isNull);
    return Map.copyOf(present);
  }

  public Map<String, String> settings() {
    return settings;
  }

  /**
   * Returns the unknown settings that begin like one of the connector's, as {@code query.prot}
   * does.
   */
  public List<String> unknownSettings() {
    Set<String> known = ConnectorSettings.definition().names();
    Set<String> prefixes = known.stream().map(SinkConfig::firstWord).collect(toSet());
    return settings.keySet().stream()
        .filter(name -> !known.contains(name) && prefixes.contains(firstWord(name)))
        // The names under these two prefixes are not in the definition.
        .filter(
            name ->
                !name.startsWith(ConnectorSettings.KAFKA_PREFIX) && !name.startsWith("mappings."))
        .sorted()
        .toList();
  }

  public String name() {
    return settings.getOrDefault("name", "sediment");
  }

  public int taskCount() {
    return Integer.parseInt(settings.getOrDefault(TASK_COUNT, "1"));
  }

  public Path directory() {
    return Path.of(parsed.getString(ConnectorSettings.STORE_DIR)).toAbsolutePath().normalize();
  }

  public StoreOptions storeOptions() {
    long indexBudget = parsed.getLong(ConnectorSettings.INDEX_BUDGET);
    return (indexBudget < 0
            ? StoreOptions.DEFAULTS
            : StoreOptions.DEFAULTS.withIndexBudget(indexBudget))
        .withFlushBytes(parsed.getLong(ConnectorSettings.FLUSH_BYTES))
        .withFlushInterval(flushInterval())
        .withCompactionThreshold(parsed.getInt(ConnectorSettings.COMPACTION_THRESHOLD))
        .withIndexedProperties(Set.copyOf(parsed.getList(ConnectorSettings.INDEX_PROPERTIES)))
        .withRefreshInterval(Duration.ofMillis(parsed.getLong(ConnectorSettings.REFRESH_INTERVAL)));
  }

  public Duration flushInterval() {
    return Duration.ofMillis(parsed.getLong(ConnectorSettings.FLUSH_INTERVAL));
  }

  public @Nullable URI sharedUri() {
    return uri(ConnectorSettings.SHARED_URI);
  }

  public S3Options s3Options() {
    return S3Options.DEFAULTS
        .withEndpoint(uri(ConnectorSettings.S3_ENDPOINT))
        .withRegion(parsed.getString(ConnectorSettings.S3_REGION))
        .withAddressing(
            parsed.getBoolean(ConnectorSettings.S3_PATH_STYLE)
                ? S3Options.Addressing.PATH
                : S3Options.Addressing.VIRTUAL_HOST);
  }

  public boolean skipsGaps() {
    return "skip".equalsIgnoreCase(parsed.getString(ConnectorSettings.GAP_POLICY));
  }

  public boolean hasKafkaClient() {
    return !parsed.getList(ConnectorSettings.KAFKA_SERVERS).isEmpty();
  }

  /** Returns a fresh copy of the {@code kafka.*} settings, without the prefix. */
  public Map<String, Object> kafkaClient() {
    return new HashMap<>(parsed.originalsWithPrefix(ConnectorSettings.KAFKA_PREFIX));
  }

  /** Returns whether the connector subscribes to a topic. */
  public Predicate<String> subscription() {
    String regex = connect(SinkTask.TOPICS_REGEX_CONFIG, "");
    return regex.isEmpty()
        ? List.of(connect(SinkTask.TOPICS_CONFIG, "").split("\\s*,\\s*", -1))::contains
        : Pattern.compile(regex).asMatchPredicate();
  }

  public String group() {
    return connect("consumer.override.group.id", "connect-" + name());
  }

  public IsolationLevel isolation() {
    return connect("consumer.override.isolation.level", "").equalsIgnoreCase("read_committed")
        ? IsolationLevel.READ_COMMITTED
        : IsolationLevel.READ_UNCOMMITTED;
  }

  /** Returns the consumer's {@code auto.offset.reset}, if the connector overrides it. */
  public Optional<String> offsetReset() {
    return Optional.of(connect("consumer.override.auto.offset.reset", ""))
        .filter(s -> !s.isEmpty());
  }

  public boolean toleratesBadRecords() {
    return connect("errors.tolerance", "none").equalsIgnoreCase("all");
  }

  /** Returns whether Kafka's JSON converter puts a schema's defaults in place of nulls. */
  public boolean replacesNulls(String converter) {
    return connect(converter, "")
            .matches("(org\\.apache\\.kafka\\.connect\\.json\\.)?Json(Converter)?")
        && !connect(converter + ".schemas.enable", "").equalsIgnoreCase("false")
        && !connect(converter + ".replace.null.with.default", "").equalsIgnoreCase("false");
  }

  public boolean servesQueries() {
    return parsed.getBoolean(QuerySettings.ENABLED);
  }

  public String queryHost() {
    return parsed.getString(QuerySettings.HOST);
  }

  public int queryPort() {
    return parsed.getInt(QuerySettings.PORT);
  }

  public Duration queryAfterFailure() {
    return Duration.ofMillis(parsed.getLong(QuerySettings.AFTER_FAILURE));
  }

  public QueryOptions queryOptions() {
    return QuerySettings.options(parsed);
  }

  private static String firstWord(String setting) {
    return setting.split("\\.", 2)[0];
  }

  private String connect(String setting, String defaultValue) {
    return settings.getOrDefault(setting, defaultValue).strip();
  }

  private @Nullable URI uri(String setting) {
    String text = parsed.getString(setting);
    return text == null || text.isEmpty() ? null : URI.create(text);
  }
}
