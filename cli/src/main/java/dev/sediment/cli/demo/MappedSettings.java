package dev.sediment.cli.demo;

import dev.sediment.cli.stack.Installation;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.connect.mapping.MappedTopics;
import dev.sediment.connect.mapping.MappingSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Adapts a user's configuration to the demo, by replacing its brokers, folders, ports and
 * converters.
 */
final class MappedSettings {
  private static final Pattern OWNED =
      Pattern.compile(
          "name|connector\\.class|store\\..*|kafka\\..*|(key|value)\\.converter.*"
              + "|query\\.(enabled|host|port|token|tls\\..*)"
              + "|(consumer|producer|admin)\\.override\\.(bootstrap|security|ssl|sasl)\\..*"
              + "|(transforms|predicates)(\\..*)?");
  private static final List<String> FROM_EXAMPLE =
      List.of("connector.class", "key.converter", "value.converter");

  private final Map<String, String> given;
  private final MappedTopics mapped;
  private final List<String> topics;
  private final String regex;

  MappedSettings(Map<String, String> given, MappedTopics mapped) {
    this.given = given;
    this.mapped = mapped;
    // As for map, the samples are what the transforms would leave, perhaps under new topic names.
    boolean transformed = !given.getOrDefault("transforms", "").isBlank();
    topics = transformed ? List.of() : MappingSettings.list(given, "topics");
    regex = transformed ? "" : given.getOrDefault("topics.regex", "").strip();
  }

  /** Returns whether the connector reads a topic. One that names none reads all that is sampled. */
  boolean reads(String topic) {
    return topics.contains(topic)
        || (regex.isEmpty() ? topics.isEmpty() : Pattern.matches(regex, topic));
  }

  /** Returns the topic for samples that name none, where no mapping names one either. */
  String topicOfEvents() {
    return topics.isEmpty() ? DemoTopics.EVENTS : topics.get(0);
  }

  /** Returns the topics that the settings name, which must exist even if no sample is of them. */
  Set<String> namedTopics() {
    Set<String> named = new TreeSet<>(topics);
    named.addAll(mapped.names());
    return named;
  }

  /** Returns the settings for a connector that reads these topics, but for its place. */
  Map<String, String> forTopics(Set<String> created) {
    Map<String, String> settings = new TreeMap<>(given);
    settings.keySet().removeIf(OWNED.asMatchPredicate());
    Map<String, String> example = SinkSettings.read(Installation.config("graph-sink.json"));
    example.keySet().retainAll(FROM_EXAMPLE);
    settings.putAll(example);
    settings.putIfAbsent("header.converter", "org.apache.kafka.connect.storage.StringConverter");
    settings.putIfAbsent("consumer.override.isolation.level", "read_committed");
    settings.putIfAbsent("errors.tolerance", "all");
    settings.putIfAbsent("errors.log.enable", "true");
    settings.put("errors.deadletterqueue.topic.replication.factor", "1");
    settings.remove("topics");
    settings.remove("topics.regex");
    if (regex.isEmpty() && !(topics.isEmpty() && mapped.hasPatterns())) {
      settings.put("topics", String.join(",", created));
    } else {
      // Connect keeps its own topics on the same broker.
      settings.put(
          "topics.regex", "(?!" + DemoTopics.GROUP_PREFIX + ")(?:" + pattern(created) + ")");
      settings.putIfAbsent("consumer.override.metadata.max.age.ms", "5000");
    }
    return settings;
  }

  private String pattern(Set<String> created) {
    if (!regex.isEmpty()) {
      return regex;
    }
    List<String> choices = new ArrayList<>(created.stream().map(Pattern::quote).toList());
    for (String mapping : mapped.mappingNames()) {
      String own = given.getOrDefault("mappings." + mapping + ".topic.regex", "").strip();
      if (!own.isEmpty()) {
        choices.add("(?:" + own + ")");
      }
    }
    return String.join("|", choices);
  }
}
