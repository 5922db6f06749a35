package dev.sediment.connect.internal.config;

import static org.apache.kafka.common.config.ConfigDef.Importance.HIGH;
import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Importance.MEDIUM;
import static org.apache.kafka.common.config.ConfigDef.NO_DEFAULT_VALUE;
import static org.apache.kafka.common.config.ConfigDef.Range.atLeast;
import static org.apache.kafka.common.config.ConfigDef.Range.between;
import static org.apache.kafka.common.config.ConfigDef.Type.BOOLEAN;
import static org.apache.kafka.common.config.ConfigDef.Type.INT;
import static org.apache.kafka.common.config.ConfigDef.Type.LIST;
import static org.apache.kafka.common.config.ConfigDef.Type.LONG;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import dev.sediment.schemas.codec.TimeFormat;
import java.time.Duration;
import org.apache.kafka.common.config.ConfigDef;

/** The connector's settings, from which docs/configuration.md is generated. */
public final class ConnectorSettings {
  public static final String STORE_DIR = "store.dir";
  static final String FLUSH_BYTES = "memtable.flush.bytes";
  static final String FLUSH_INTERVAL = "memtable.flush.interval.ms";
  static final String COMPACTION_THRESHOLD = "compaction.segment.threshold";
  static final String INDEX_PROPERTIES = "index.properties";
  static final String INDEX_BUDGET = "index.budget.bytes";
  static final String KAFKA_PREFIX = "kafka.";
  static final String KAFKA_SERVERS = KAFKA_PREFIX + "bootstrap.servers";
  static final String GAP_POLICY = "offset.gap.policy";
  static final String SHARED_URI = "store.shared.uri";
  static final String REFRESH_INTERVAL = "store.shared.refresh.interval.ms";
  static final String S3_ENDPOINT = "store.shared.s3.endpoint";
  static final String S3_REGION = "store.shared.s3.region";
  static final String S3_PATH_STYLE = "store.shared.s3.path.style";

  /** The longest interval that a setting takes: a year, which is far from overflowing a clock. */
  static final long MAX_MILLIS = Duration.ofDays(365).toMillis();

  private ConnectorSettings() {}

  public static ConfigDef definition() {
    ConfigDef definition = new ConfigDef();
    store(new SettingGroup(definition, "Store"));
    kafka(new SettingGroup(definition, "Kafka"));
    records(new SettingGroup(definition, "Records"));
    shared(new SettingGroup(definition, "Shared location"));
    QuerySettings.define(definition);
    return definition;
  }

  private static void store(SettingGroup group) {
    group
        .setting(STORE_DIR, "Store folder", STRING, NO_DEFAULT_VALUE, HIGH)
        .doc(
            "The local folder of the store, created if missing. Each connector needs its"
                + " own. With `store.shared.uri`, the folder is only a cache of the shared"
                + " location, and may be deleted.");
    group
        .setting(FLUSH_BYTES, "Flush size", LONG, 64L << 20, MEDIUM)
        .valid(between(1, 1 << 30))
        .doc("Flush when the MemTable uses this many bytes of heap.");
    group
        .setting(FLUSH_INTERVAL, "Flush interval", LONG, 10_000L, MEDIUM)
        .valid(between(1, MAX_MILLIS))
        .doc(
            "Flush when the MemTable's oldest change is this old. This limits how much is"
                + " read from Kafka again after a crash, and how long other workers wait to see"
                + " a change.");
    group
        .setting(COMPACTION_THRESHOLD, "Compaction threshold", INT, 4, LOW)
        .valid(atLeast(1))
        .doc("Start a compaction when this many flushes have not been compacted yet.");
    group
        .setting(INDEX_PROPERTIES, "Indexed properties", LIST, "", MEDIUM)
        .doc(
            "The entity properties to index for lookups by value. If you add a name"
                + " later, existing data is indexed too.");
    group
        .setting(INDEX_BUDGET, "Index budget", LONG, -1L, LOW)
        .valid(atLeast(-1))
        .doc(
            "The maximum disk space for the topology index and the property columns,"
                + " which are built on demand to speed up queries. -1 means the total size of"
                + " the segments, but at least 256 MiB. 0 disables them, which makes queries"
                + " slower.");
  }

  private static void kafka(SettingGroup group) {
    group
        .setting(KAFKA_SERVERS, "Brokers", LIST, "", HIGH)
        .doc(
            "The same brokers that the worker consumes from; Connect does not pass them"
                + " to a task. The connector reads topic ids and start and end offsets from"
                + " them, to detect lost records. Required unless `offset.gap.policy=skip`."
                + " Other client settings use the same prefix, as in `kafka.security.protocol`.");
    group
        .setting(GAP_POLICY, "Gap policy", STRING, "fail", MEDIUM)
        .oneOf("fail", "skip")
        .doc(
            "What to do when Kafka no longer holds records that the connector has not"
                + " read yet. `fail` fails the task. `skip` logs the gap, counts it in a"
                + " metric, and continues.");
  }

  private static void records(SettingGroup group) {
    group
        .setting("relationship.topics", "Relationship topics", LIST, "", MEDIUM)
        .doc(
            "The topics in which events and tombstones refer to relationships by default,"
                + " instead of to entities.");
    group
        .setting("mappings", "Mappings", LIST, "", MEDIUM)
        .doc(
            "Names of the mappings that turn rows into entities and relationships. Each has its"
                + " own settings under `mappings.NAME.`: `topic`, `type`, `id`, `from`, `to`,"
                + " `properties` and more.");
    group
        .setting(TimeFormat.SETTING, "Time format", STRING, "iso", LOW)
        .oneOf("iso", "iso-fixed")
        .doc(
            "How times and timestamps that have a schema are stored. Both formats are ISO"
                + " 8601 text. `iso` omits fractional digits that are zero. `iso-fixed` always"
                + " writes all the fractional digits of the type, so that sorting the text"
                + " sorts by time.");
  }

  private static void shared(SettingGroup group) {
    group
        .setting(SHARED_URI, "Shared location", STRING, null, MEDIUM)
        .doc(
            "The location of a store that several workers share: `file:///folder` on a"
                + " shared mount, or `s3://bucket/prefix`. Without it, the connector runs one"
                + " task regardless of `tasks.max`.");
    group
        .setting(REFRESH_INTERVAL, "Refresh interval", LONG, 1000L, LOW)
        .valid(between(1, MAX_MILLIS))
        .doc("How often each worker polls the shared location for other workers' commits.");
    group
        .setting(S3_ENDPOINT, "S3 endpoint", STRING, null, LOW)
        .doc("The URL of an S3-compatible service other than Amazon's.");
    group
        .setting(S3_REGION, "S3 region", STRING, null, LOW)
        .doc(
            "The bucket's region. By default it comes from the AWS SDK's default provider"
                + " chain, as the credentials always do.");
    group
        .setting(S3_PATH_STYLE, "S3 path style", BOOLEAN, false, LOW)
        .doc("Use path-style URLs, with the bucket in the path instead of the host name.");
  }
}
