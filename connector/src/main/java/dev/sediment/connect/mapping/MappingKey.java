package dev.sediment.connect.mapping;

import java.util.Locale;

/** The settings of one mapping: what follows {@code mappings.NAME.}. */
enum MappingKey {
  TOPIC,
  KIND,
  OP,
  ID,
  TYPE,
  FROM,
  TO,
  CLASS,
  NAME,
  FILE,
  SOURCE,
  CONTENT_HASH,
  DETACH,
  PROPERTIES,
  PLACEHOLDER;

  private final String key = name().toLowerCase(Locale.ROOT);

  /** Returns the setting's last word, which for a template is also the event field's name. */
  String key() {
    return key;
  }

  String setting(String mapping) {
    return "mappings." + mapping + "." + key;
  }
}
