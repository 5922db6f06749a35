package dev.sediment.cli.suggest.sampling;

import dev.sediment.connect.avro.AvroConverter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How to reach the brokers and the registry: for the sampler, and for the drafted connector. */
public final class ClientSettings {
  private static final String URL = "schema.registry.url";
  private static final Pattern SECURITY = Pattern.compile("security\\..*|ssl\\..*|sasl\\..*");
  private static final Pattern REGISTRY =
      Pattern.compile("(schema\\.registry|basic\\.auth|bearer\\.auth|request\\.header)\\..*");
  private static final Pattern SECRET =
      Pattern.compile(
          ".*(password|secret|jaas\\.config|keystore\\.key|user\\.info|\\.token|request\\.header\\..*)");
  private static final Pattern USER_IN_URL = Pattern.compile("://[^/,]*@");

  private final String servers;
  private final Map<String, String> client = new TreeMap<>();
  private final Map<String, String> registry = new TreeMap<>();

  /**
   * Sorts a client's properties, which may hold those of the registry too.
   *
   * @param registryUrl wins over one in the properties
   */
  public ClientSettings(
      String servers, Map<String, String> properties, @Nullable String registryUrl) {
    this.servers = servers;
    properties.forEach(
        (name, value) -> (REGISTRY.matcher(name).matches() ? registry : client).put(name, value));
    if (registryUrl != null) {
      registry.put(URL, registryUrl);
    }
  }

  String servers() {
    return servers;
  }

  /** Whatever the file says, the consumer has no group and creates no topic. */
  Map<String, Object> forConsumer() {
    Map<String, Object> settings = new HashMap<>();
    settings.put("client.id", "sediment-suggest");
    settings.put("default.api.timeout.ms", "20000");
    settings.put("isolation.level", "read_committed");
    settings.put("fetch.max.bytes", "8388608");
    settings.putAll(client);
    settings.keySet().removeIf(name -> name.startsWith("group."));
    settings.put("bootstrap.servers", servers);
    settings.put("enable.auto.commit", "false");
    settings.put("allow.auto.create.topics", "false");
    settings.put("auto.offset.reset", "earliest");
    return settings;
  }

  boolean hasRegistry() {
    return registry.containsKey(URL);
  }

  /** A person is waiting, so the converter does not sit out an outage. */
  Map<String, String> forConverter() {
    Map<String, String> settings = new HashMap<>(registry);
    settings.putIfAbsent("schema.registry.outage.timeout.ms", "0");
    return settings;
  }

  /**
   * Returns the settings with which a connector reads the same topics. A secret is replaced by a
   * reference to the worker's environment.
   */
  Map<String, String> forConnector(Map<String, String> converters) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("kafka.bootstrap.servers", servers);
    client.forEach(
        (name, value) -> {
          if (SECURITY.matcher(name).matches()) {
            settings.put("kafka." + name, hidden(name, value));
            settings.put("consumer.override." + name, hidden(name, value));
          }
        });
    converters.forEach(
        (setting, converter) -> {
          settings.put(setting, converter);
          if (converter.equals(AvroConverter.class.getName())) {
            registry.forEach(
                (name, value) -> settings.put(setting + "." + name, hidden(name, value)));
          }
        });
    return settings;
  }

  private static String hidden(String name, String value) {
    Matcher user = USER_IN_URL.matcher(value);
    if (name.equals(URL)) {
      return user.replaceAll(Matcher.quoteReplacement("://" + variable("registry.user") + "@"));
    }
    return SECRET.matcher(name).matches() ? variable(name) : value;
  }

  private static String variable(String name) {
    return "${env:SEDIMENT_" + name.toUpperCase(Locale.ROOT).replaceAll("\\W", "_") + "}";
  }
}
