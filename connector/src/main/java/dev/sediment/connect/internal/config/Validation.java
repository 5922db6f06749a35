package dev.sediment.connect.internal.config;

import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.query.http.QueryOptions;
import dev.sediment.s3.S3Options;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;

/** Finds every bad setting, and reports each on its own field. It contacts no server. */
public final class Validation {
  private static final Pattern SERVER =
      Pattern.compile("(?:[\\w.%-]*://)?\\[?[\\w.%:-]+]?:(\\d{1,5})");

  private final Map<String, String> settings;
  private final Map<String, ConfigValue> values = new LinkedHashMap<>();

  private Validation(Map<String, String> given) {
    settings = SinkConfig.withoutNulls(given);
    ConnectorSettings.definition()
        .validate(settings)
        .forEach(value -> values.put(value.name(), withFirstError(value)));
    check(ConnectorSettings.STORE_DIR, Validation::folder);
    check(ConnectorSettings.SHARED_URI, this::sharedLocation);
    check(ConnectorSettings.S3_ENDPOINT, text -> S3Options.DEFAULTS.withEndpoint(uri(text)));
    check(ConnectorSettings.INDEX_PROPERTIES, Validation::names);
    check(ConnectorSettings.KAFKA_SERVERS, Validation::servers);
    check(QuerySettings.TOKEN, QueryOptions.DEFAULTS::withToken);
    check(QuerySettings.CORS_ORIGINS, this::origins);
    if (!text(QuerySettings.ENABLED).equalsIgnoreCase("false")) {
      check(QuerySettings.HOST, this::host);
      check(QuerySettings.KEYSTORE, Validation::keystore);
    }
    required();
    kafkaClient();
    RecordDecoder.validate(settings).forEach((name, errors) -> errors.forEach(e -> fail(name, e)));
  }

  public static Config of(Map<String, String> settings) {
    return new Config(List.copyOf(new Validation(settings).values.values()));
  }

  /** Throws for bad settings. A config provider may give each worker different ones. */
  public static void require(Map<String, String> settings) {
    List<String> errors = new ArrayList<>();
    for (ConfigValue value : of(settings).configValues()) {
      errors.addAll(value.errorMessages());
    }
    if (!errors.isEmpty()) {
      throw new ConfigException(String.join("; ", errors));
    }
  }

  /** After a value that it cannot parse, Kafka also reports that the value is null. */
  private static ConfigValue withFirstError(ConfigValue value) {
    List<String> errors = value.errorMessages();
    return errors.size() <= 1
        ? value
        : new ConfigValue(
            value.name(),
            value.value(),
            value.recommendedValues(),
            new ArrayList<>(errors.subList(0, 1)));
  }

  private void required() {
    if (settings.containsKey(ConnectorSettings.STORE_DIR)
        && text(ConnectorSettings.STORE_DIR).isEmpty()) {
      fail(ConnectorSettings.STORE_DIR, "store.dir is empty; set it to the folder for the store");
    }
    if (text(ConnectorSettings.KAFKA_SERVERS).isEmpty()
        && !text(ConnectorSettings.GAP_POLICY).equalsIgnoreCase("skip")) {
      fail(
          ConnectorSettings.KAFKA_SERVERS,
          "kafka.bootstrap.servers is needed to detect lost records. Set it to the"
              + " worker's bootstrap.servers, or accept silent gaps with"
              + " offset.gap.policy=skip");
    }
    if (text(QuerySettings.KEYSTORE).isEmpty()
        && !text(QuerySettings.KEYSTORE_PASSWORD).isEmpty()) {
      fail(
          QuerySettings.KEYSTORE,
          "query.tls.keystore.password is set, but query.tls.keystore is not");
    }
  }

  private void kafkaClient() {
    Map<String, String> client = new HashMap<>();
    for (String name : AdminClientConfig.configNames()) {
      String value = settings.get(ConnectorSettings.KAFKA_PREFIX + name);
      if (value != null && !name.equals(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG)) {
        client.put(name, value);
      }
    }
    for (ConfigValue value : AdminClientConfig.configDef().validate(client)) {
      if (client.containsKey(value.name())) {
        withFirstError(value)
            .errorMessages()
            .forEach(e -> fail(ConnectorSettings.KAFKA_PREFIX + value.name(), e));
      }
    }
  }

  private static void folder(String text) {
    Path existing = Path.of(text).toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing != null && !Files.isDirectory(existing)) {
      throw new IllegalArgumentException(existing + " is not a folder");
    }
  }

  private void sharedLocation(String text) {
    URI uri = uri(text);
    if ("file".equals(uri.getScheme()) && !uri.isOpaque() && uri.getAuthority() == null) {
      Path shared = Path.of(uri).normalize();
      Path cache = Path.of(text(ConnectorSettings.STORE_DIR)).toAbsolutePath().normalize();
      if (!text(ConnectorSettings.STORE_DIR).isEmpty()
          && (shared.startsWith(cache) || cache.startsWith(shared))) {
        throw new IllegalArgumentException(
            "the shared folder and store.dir must be different folders, and neither may"
                + " be inside the other");
      }
    } else if (!"s3".equals(uri.getScheme())
        || uri.getAuthority() == null
        || !uri.getAuthority().matches("[\\w.-]{3,}")) {
      throw new IllegalArgumentException(
          "a shared location must look like file:///folder or s3://bucket/prefix");
    }
  }

  private static void names(String text) {
    if (Arrays.stream(text.split(",", -1)).anyMatch(String::isBlank)) {
      throw new IllegalArgumentException("the list has an empty name");
    }
  }

  private static void servers(String text) {
    for (String server : text.split("\\s*,\\s*", -1)) {
      Matcher address = SERVER.matcher(server);
      if (!server.isEmpty() && (!address.matches() || Integer.parseInt(address.group(1)) > 65535)) {
        throw new IllegalArgumentException("\"" + server + "\" is not of the form host:port");
      }
    }
  }

  private void host(String host) {
    if (text(QuerySettings.TOKEN).isEmpty()
        && !text(QuerySettings.ANONYMOUS).equalsIgnoreCase("true")
        && !isLoopback(host)) {
      fail(
          QuerySettings.TOKEN,
          "query.host is not a loopback address, so set query.token, or query.allow.anonymous=true"
              + " to let anyone read the graph");
    }
  }

  private void origins(String text) {
    Set<String> origins = Set.copyOf(List.of(text.split("\\s*,\\s*", -1)));
    QueryOptions.DEFAULTS.withCorsOrigins(origins);
    if (origins.contains("*") && text(QuerySettings.TOKEN).isEmpty()) {
      throw new IllegalArgumentException(
          "* lets every web page read the graph, so set query.token, or list the origins");
    }
  }

  private static boolean isLoopback(String host) {
    try {
      return InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      return false;
    }
  }

  private static void keystore(String text) {
    if (!Files.isRegularFile(Path.of(text))) {
      throw new IllegalArgumentException("there is no file " + text);
    }
  }

  /** Its message leaves the text out, in case that holds a key. */
  private static URI uri(String text) {
    try {
      return new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("not a URI: " + e.getReason(), e);
    }
  }

  private void check(String name, Consumer<String> rule) {
    try {
      if (!text(name).isEmpty()) {
        rule.accept(text(name));
      }
    } catch (IllegalArgumentException e) {
      fail(name, String.valueOf(e.getMessage()));
    }
  }

  private String text(String name) {
    return settings.getOrDefault(name, "").strip();
  }

  /**
   * Connect's response to a rejected connector lists only the messages, so each names its setting.
   */
  private void fail(String name, String error) {
    values
        .computeIfAbsent(name, ConfigValue::new)
        .addErrorMessage(error.contains(name) ? error : name + ": " + error);
  }
}
