package dev.sediment.connect.mapping;

import dev.sediment.schemas.codec.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Parses all mappings in a connector's settings, and collects their errors by setting. */
public final class MappingSettings {
  private static final String LIST = "mappings";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_.-]{1,255}");

  /** Two mappings that agree in all of these make the same entities. */
  private static final List<MappingKey> IDENTITY =
      List.of(
          MappingKey.TOPIC,
          MappingKey.TOPIC_REGEX,
          MappingKey.WHEN,
          MappingKey.ROW,
          MappingKey.KEY,
          MappingKey.ID);

  private final Map<String, String> settings;
  private final Map<String, List<String>> errors = new LinkedHashMap<>();
  private final List<MappingDefinition> definitions = new ArrayList<>();
  private final Map<List<String>, String> entityOwners = new HashMap<>();

  /** Reads the mappings. It throws nothing: see {@link #errors}. */
  public MappingSettings(Map<String, String> settings) {
    this.settings = settings;
    Map<String, Map<String, String>> byName = new LinkedHashMap<>();
    for (String name : list(settings, LIST)) {
      if (!NAME.matcher(name).matches()) {
        error(
            LIST,
            "a mapping's name must be 1 to 255 letters, digits, underscores, dots or"
                + " hyphens, but one is "
                + Messages.quote(name));
      } else if (byName.putIfAbsent(name, new TreeMap<>()) != null) {
        error(LIST, Messages.quote(name) + " is listed twice");
      }
    }
    List<String> strays = new ArrayList<>();
    for (String setting : new TreeSet<>(settings.keySet())) {
      if (setting.startsWith(LIST + ".") && !assign(setting, byName)) {
        strays.add(setting);
      }
    }
    byName.forEach(this::add);
    strays.forEach(this::refuseStray);
  }

  /** Returns the items of a setting that is a comma-separated list. */
  public static List<String> list(Map<String, String> settings, String key) {
    String value = Objects.requireNonNullElse(settings.get(key), "");
    return Stream.of(value.split(",")).map(String::strip).filter(item -> !item.isEmpty()).toList();
  }

  /** Returns the errors by setting. */
  public Map<String, List<String>> errors() {
    return Collections.unmodifiableMap(errors);
  }

  /** Returns the mappings, ready for records. They work only if there are no {@link #errors}. */
  public MappedTopics byTopic() {
    return new MappedTopics(definitions);
  }

  /** Gives a setting to its mapping. Names and keys may have dots, and the longest name wins. */
  private boolean assign(String setting, Map<String, Map<String, String>> byName) {
    String rest = setting.substring(LIST.length() + 1);
    for (int dot = rest.lastIndexOf('.'); dot > 0; dot = rest.lastIndexOf('.', dot - 1)) {
      Map<String, String> own = byName.get(rest.substring(0, dot));
      String key = rest.substring(dot + 1);
      if (own != null && MappingKey.isKnown(key)) {
        own.put(key, Objects.requireNonNullElse(settings.get(setting), "").strip());
        return true;
      }
    }
    return false;
  }

  private void refuseStray(String setting) {
    String rest = setting.substring(LIST.length() + 1);
    for (int dot = rest.indexOf('.', 1); dot > 0; dot = rest.indexOf('.', dot + 1)) {
      if (MappingKey.isKnown(rest.substring(dot + 1))) {
        String name = Messages.quote(rest.substring(0, dot));
        error(setting, "mapping " + name + " is not listed in \"mappings\"");
        return;
      }
    }
    error(setting, "unknown setting; the settings of a mapping are " + MappingKey.usable());
  }

  private void add(String name, Map<String, String> own) {
    MappingParser parser = new MappingParser(name, own, this::error);
    MappingDefinition definition = parser.parse();
    definitions.add(definition);
    TopicChoice topics = definition.topics();
    if (topics.equals(TopicChoice.NONE)) {
      return;
    } else if (!mayDeliver(topics)) {
      parser.error(
          topics.pattern() == null ? MappingKey.TOPIC : MappingKey.TOPIC_REGEX,
          "the connector does not read "
              + topics.describe()
              + "; correct this setting, or add the topic to topics or topics.regex");
    }
    if (parser.upsertsEntities()) {
      String owner = entityOwners.putIfAbsent(IDENTITY.stream().map(parser::value).toList(), name);
      if (owner != null) {
        parser.error(
            MappingKey.ID,
            "mapping \""
                + owner
                + "\" makes the same entities, so the two would overwrite each other; give them"
                + " different ids, or set mode=view on one to merge them");
      }
    }
  }

  /** A transform can rename topics, so with one any name may turn up. */
  private boolean mayDeliver(TopicChoice choice) {
    List<String> topics = list(settings, "topics");
    String regex = Objects.requireNonNullElse(settings.get("topics.regex"), "").strip();
    if (!list(settings, "transforms").isEmpty() || (topics.isEmpty() && regex.isEmpty())) {
      return true;
    }
    try {
      return topics.stream().anyMatch(choice::includes)
          || (choice.pattern() == null ? Pattern.matches(regex, choice.text()) : !regex.isEmpty());
    } catch (PatternSyntaxException reportedByConnect) {
      return true;
    }
  }

  /** Connect's answer to a refused connector lists the messages without their settings. */
  private void error(String setting, String message) {
    errors.computeIfAbsent(setting, unused -> new ArrayList<>()).add(setting + ": " + message);
  }
}
