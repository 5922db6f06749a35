package dev.sediment.connect.mapping;

import java.util.Locale;

/** The settings of one mapping: what follows {@code mappings.NAME.}. */
enum MappingKey {
  TOPIC("The topic whose records it maps. Required."),
  KIND("entity or relationship. By default, a relationship if from and to are set."),
  OP("upsert, patch or delete. By default, upsert. A deleted row is always a delete."),
  ID("The id. By default the record's key, for a relationship after the mapping's name."),
  TYPE("The type. Required."),
  FROM("The id of the entity that the relationship leaves."),
  TO("The id of the entity that the relationship reaches."),
  CLASS("The entity's class."),
  NAME("The entity's name."),
  FILE("The entity's file."),
  SOURCE("The system that reported it."),
  CONTENT_HASH("The entity's content hash: a 64-bit integer."),
  DETACH("true to delete an entity's relationships along with it."),
  PROPERTIES("The fields to keep as properties: a list of *, field, old:new and -field."),
  PLACEHOLDER("Debezium's unavailable.value.placeholder, if it is not the default.");

  private final String key = name().toLowerCase(Locale.ROOT);
  private final String documentation;

  MappingKey(String documentation) {
    this.documentation = documentation;
  }

  /** Returns the setting's last word, which for a template is also the event field's name. */
  String key() {
    return key;
  }

  String setting(String mapping) {
    return "mappings." + mapping + "." + key;
  }

  String documentation() {
    return documentation;
  }
}
