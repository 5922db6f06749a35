package dev.sediment.storage.model;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a graph holds, exactly. It is found from the records, and constrains none of them.
 *
 * @param entities each type of entity, by name
 * @param relationships each kind of visible relationship, by its type and then by those of its ends
 */
public record GraphSchema(List<EntityType> entities, List<RelationshipType> relationships) {

  /** The types of JSON values, by name. */
  public enum JsonType {
    ARRAY,
    BOOLEAN,
    NULL,
    NUMBER,
    OBJECT,
    STRING
  }

  /**
   * The entities of one type.
   *
   * @param type their type
   * @param count how many there are
   * @param properties each top-level property that any of them has, with the types of its values
   */
  public record EntityType(String type, long count, Map<String, Set<JsonType>> properties) {}

  /**
   * The relationships of one type between two types of entity.
   *
   * @param type their type
   * @param from the type of the entities that they leave
   * @param to the type of the entities that they reach
   * @param count how many there are
   * @param properties each top-level property that any of them has, with the types of its values
   */
  public record RelationshipType(
      String type, String from, String to, long count, Map<String, Set<JsonType>> properties) {}
}
