package dev.sediment.connect.avro;

import static org.apache.kafka.common.config.ConfigDef.Importance.HIGH;
import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Importance.MEDIUM;
import static org.apache.kafka.common.config.ConfigDef.Range.atLeast;
import static org.apache.kafka.common.config.ConfigDef.ValidString.in;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** The converter's settings, under the names that Confluent's converter gives them. */
final class AvroConfig extends AbstractConfig {
  static final String URL = "schema.registry.url";
  static final String BASIC_SOURCE = "basic.auth.credentials.source";
  static final String USER_INFO = "basic.auth.user.info";
  static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  static final String BEARER_TOKEN = "bearer.auth.token";
  static final String LOGICAL_CLUSTER = "bearer.auth.logical.cluster";
  static final String IDENTITY_POOL = "bearer.auth.identity.pool.id";
  static final String CONNECT_TIMEOUT = "http.connect.timeout.ms";
  static final String READ_TIMEOUT = "http.read.timeout.ms";
  static final String RETRY_WAIT = "retries.wait.ms";
  static final String RETRY_MAX_WAIT = "retries.max.wait.ms";
  static final String OUTAGE_TIMEOUT = "schema.registry.outage.timeout.ms";
  static final String CACHE_SIZE = "schemas.cache.config";
  static final String AUTO_REGISTER = "auto.register.schemas";
  static final String USE_LATEST = "use.latest.version";
  static final String USE_ID = "use.schema.id";
  static final String NORMALIZE = "normalize.schemas";
  static final String SUBJECT_STRATEGY = ".subject.name.strategy";

  /** Confluent's client takes each of its settings with or without this prefix. */
  private static final String CLIENT_PREFIX = "schema.registry.";

  AvroConfig(Map<String, ?> settings) {
    super(definition(), withShortNames(settings), false);
  }

  static ConfigDef definition() {
    ConfigDef.Validator urls = (name, value) -> urls(value);
    ConfigDef.Validator strategy = (name, value) -> SubjectStrategy.parse(name, value);
    ConfigDef def = new ConfigDef();
    def.define(
        URL, ConfigDef.Type.LIST, ConfigDef.NO_DEFAULT_VALUE, urls, HIGH, "The registry's URLs.");
    def.define(
        BASIC_SOURCE,
        ConfigDef.Type.STRING,
        "URL",
        in("URL", "USER_INFO"),
        MEDIUM,
        "Where the user and password for basic authentication stand.");
    def.define(USER_INFO, ConfigDef.Type.PASSWORD, null, MEDIUM, "user:password");
    def.define(
        BEARER_SOURCE,
        ConfigDef.Type.STRING,
        "STATIC_TOKEN",
        in("STATIC_TOKEN"),
        LOW,
        "Where the bearer token comes from.");
    def.define(BEARER_TOKEN, ConfigDef.Type.PASSWORD, null, MEDIUM, "The bearer token.");
    def.define(LOGICAL_CLUSTER, ConfigDef.Type.STRING, null, LOW, "Sent as target-sr-cluster.");
    def.define(
        IDENTITY_POOL, ConfigDef.Type.STRING, null, LOW, "Sent as Confluent-Identity-Pool-Id.");
    def.define(
        CONNECT_TIMEOUT, ConfigDef.Type.INT, 10_000, atLeast(0), LOW, "Time-out for connecting.");
    def.define(
        READ_TIMEOUT, ConfigDef.Type.INT, 30_000, atLeast(0), LOW, "Time-out for an answer.");
    def.define(
        RETRY_WAIT, ConfigDef.Type.INT, 200, atLeast(0), LOW, "The first pause before a retry.");
    def.define(RETRY_MAX_WAIT, ConfigDef.Type.INT, 5_000, atLeast(0), LOW, "The longest pause.");
    def.define(
        OUTAGE_TIMEOUT,
        ConfigDef.Type.LONG,
        900_000,
        atLeast(-1),
        MEDIUM,
        "How long to wait for the registry before the task fails; -1 for ever.");
    def.define(CACHE_SIZE, ConfigDef.Type.INT, 1000, atLeast(1), LOW, "How many schemas to keep.");
    def.define(
        AUTO_REGISTER, ConfigDef.Type.BOOLEAN, true, MEDIUM, "Register schemas when writing.");
    def.define(
        USE_LATEST,
        ConfigDef.Type.BOOLEAN,
        false,
        LOW,
        "Without auto-registration, write with the subject's latest schema.");
    def.define(
        USE_ID, ConfigDef.Type.INT, -1, LOW, "Without auto-registration, write with this schema.");
    def.define(
        NORMALIZE, ConfigDef.Type.BOOLEAN, false, LOW, "Ask the registry to normalise schemas.");
    for (String part : List.of("key", "value")) {
      def.define(
          part + SUBJECT_STRATEGY,
          ConfigDef.Type.STRING,
          "TopicNameStrategy",
          strategy,
          LOW,
          "TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy.");
    }
    return def.withClientSslSupport();
  }

  List<URI> urls() {
    return urls(getList(URL));
  }

  /** The errors leave the value out, since a URL may hold a password. */
  private static List<URI> urls(@Nullable Object value) {
    List<URI> urls = new ArrayList<>();
    for (Object item : value instanceof List<?> list ? list : List.of()) {
      try {
        URI url = new URI(String.valueOf(item));
        if (!List.of("http", "https").contains(String.valueOf(url.getScheme()))
            || url.getRawAuthority() == null) {
          throw new ConfigException(URL + ": each URL must begin with http:// or https://");
        }
        urls.add(url);
      } catch (URISyntaxException e) {
        throw new ConfigException(URL + ": a URL is not valid: " + e.getReason());
      }
    }
    if (urls.isEmpty()) {
      throw new ConfigException(URL + " is required");
    }
    return urls;
  }

  private static Map<String, ?> withShortNames(Map<String, ?> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    settings.forEach(
        (name, value) -> {
          if (name.startsWith(CLIENT_PREFIX)) {
            all.put(name.substring(CLIENT_PREFIX.length()), value);
          }
        });
    return all;
  }
}
