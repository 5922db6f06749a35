package dev.sediment.connect.registry;

import static org.apache.kafka.common.config.ConfigDef.Importance.HIGH;
import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Importance.MEDIUM;
import static org.apache.kafka.common.config.ConfigDef.Range.atLeast;
import static org.apache.kafka.common.config.ConfigDef.Range.between;
import static org.apache.kafka.common.config.ConfigDef.ValidString.in;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.jspecify.annotations.Nullable;

/** The registry client's settings, under the names that Confluent's client gives them. */
public final class RegistryConfig extends AbstractConfig {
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
  static final String NORMALIZE = "normalize.schemas";
  static final String PROXY_HOST = "proxy.host";
  static final String PROXY_PORT = "proxy.port";
  static final String HEADER_PREFIX = "request.header.";

  /** Kafka's clients apply these to each connection, and this client does not. */
  private static final Set<String> UNUSED_TLS_SETTINGS =
      Set.of(
          SslConfigs.SSL_CIPHER_SUITES_CONFIG,
          SslConfigs.SSL_ENABLED_PROTOCOLS_CONFIG,
          SslConfigs.SSL_ENGINE_FACTORY_CLASS_CONFIG);

  private static final Set<String> NAMES = definition().names();

  RegistryConfig(Map<String, ?> settings) {
    super(definition(), settings, false);
  }

  /** Returns a new definition of the settings. */
  public static ConfigDef definition() {
    ConfigDef.Validator urls = (name, value) -> urls(value);
    ConfigDef def = new ConfigDef();
    def.define(
        URL, ConfigDef.Type.LIST, ConfigDef.NO_DEFAULT_VALUE, urls, HIGH, "The registry's URLs.");
    def.define(
        BASIC_SOURCE,
        ConfigDef.Type.STRING,
        "URL",
        in("URL", "USER_INFO"),
        MEDIUM,
        "Where the user and password for basic authentication come from: the"
            + " registry's URL, or basic.auth.user.info.");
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
        CONNECT_TIMEOUT,
        ConfigDef.Type.INT,
        10_000,
        atLeast(0),
        LOW,
        "How long to wait for a connection.");
    def.define(
        READ_TIMEOUT,
        ConfigDef.Type.INT,
        30_000,
        atLeast(0),
        LOW,
        "How long to wait for a response.");
    def.define(
        RETRY_WAIT, ConfigDef.Type.INT, 200, atLeast(0), LOW, "The initial delay between retries.");
    def.define(
        RETRY_MAX_WAIT,
        ConfigDef.Type.INT,
        5_000,
        atLeast(0),
        LOW,
        "The maximum delay between retries.");
    def.define(
        OUTAGE_TIMEOUT,
        ConfigDef.Type.LONG,
        900_000,
        atLeast(-1),
        MEDIUM,
        "How long to wait for the registry before the task fails. -1 means forever.");
    def.define(
        NORMALIZE, ConfigDef.Type.BOOLEAN, false, LOW, "Ask the registry to normalise schemas.");
    def.define(PROXY_HOST, ConfigDef.Type.STRING, "", LOW, "The host of an HTTP proxy.");
    def.define(PROXY_PORT, ConfigDef.Type.INT, -1, between(-1, 65_535), LOW, "The proxy's port.");
    return def.withClientSslSupport();
  }

  /** Returns whether a setting has any effect on the client, given all the settings. */
  public static boolean honours(String name, Map<String, ?> settings) {
    if (name.equals(PROXY_HOST) || name.equals(PROXY_PORT)) {
      return new RegistryConfig(settings).proxy() != null;
    }
    return name.startsWith(HEADER_PREFIX)
        || (NAMES.contains(name) && !UNUSED_TLS_SETTINGS.contains(name));
  }

  /** Returns null unless both host and port are set. The JVM's own proxy settings then apply. */
  @Nullable Proxy proxy() {
    String host = getString(PROXY_HOST);
    int port = getInt(PROXY_PORT);
    return host == null || host.isEmpty() || port <= 0
        ? null
        : new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(host, port));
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
}
