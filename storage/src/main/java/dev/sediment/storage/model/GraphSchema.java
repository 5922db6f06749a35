package dev.sediment.storage.model;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The types of entities and relationships in a snapshot, with exact counts. It is computed from the
 * data, and does not constrain what can be written.
 *
 * @param entities the entity types, sorted by name
 * @param relationships the types of visible relationships, sorted by name and then by the types of
 *     their ends
 */
public record GraphSchema(List<EntityType> entities, List<RelationshipType> relationships) {

  /** The types of JSON values, in alphabetical order. */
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
   * @param from the type of the entities at which they start
   * @param to the type of the entities to which they point
   * @param count how many there are
   * @param properties each top-level property that any of them has, with the types of its values
   */
  public record RelationshipType(
      String type, String from, String to, long count, Map<String, Set<JsonType>> properties) {}
}
