package dev.sediment.cli.suggest;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The drafted mappings, in order, each under a name of its own. */
final class MappingList {
  private final Map<String, Map<String, String>> byName = new LinkedHashMap<>();

  /** Adds a mapping that begins with some settings, and returns its settings for the rest. */
  Map<String, String> add(String wantedName, Map<String, String> first) {
    String name = wantedName.replaceAll("[^\\p{L}\\p{N}_]+", "_");
    String free = name;
    for (int n = 2; byName.containsKey(free); n++) {
      free = name + "_" + n;
    }
    Map<String, String> settings = new LinkedHashMap<>(first);
    byName.put(free, settings);
    return settings;
  }

  Map<String, Map<String, String>> byName() {
    return Collections.unmodifiableMap(byName);
  }
}
