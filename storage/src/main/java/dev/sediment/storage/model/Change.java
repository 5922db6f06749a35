package dev.sediment.storage.model;

import java.util.Set;

/**
 * One change to the graph. Constructors validate their arguments and throw {@link
 * IllegalArgumentException}, so a store never rejects a change. The one exception is a patch that
 * would make the properties larger than {@link Limits#RECORD_BYTES}: the store drops it and raises
 * a {@link Warning}.
 */
public sealed interface Change {

  /**
   * Creates an entity, or replaces all of it.
   *
   * @param entity the new state
   */
  record UpsertEntity(Entity entity) implements Change {}

  /**
   * Sets the fields and top-level properties that {@code entity} has, removes the properties that
   * are JSON null in it, and keeps the rest. It creates the entity if that does not exist.
   *
   * @param entity the values to set
   * @param cleared the fields to remove; one that {@code entity} has is set instead
   */
  record PatchEntity(Entity entity, Set<Field> cleared) implements Change {
    /** Copies the set. */
    public PatchEntity {
      cleared = Set.copyOf(cleared);
    }
  }

  /**
   * Deletes an entity. Its relationships stay in the store, and are hidden until the entity is
   * created again.
   *
   * @param id the entity's id
   */
  record DeleteEntity(String id) implements Change {
    /** Checks the id against {@link Limits}. */
    public DeleteEntity {
      id = Limits.required("id", id);
    }
  }

  /**
   * Deletes an entity and all relationships from or to it that have been applied so far, including
   * dangling ones. In a shared store, it also deletes those that other writers commit before this
   * writer's next flush.
   *
   * @param id the entity's id
   */
  record DetachEntity(String id) implements Change {
    /** Checks the id against {@link Limits}. */
    public DetachEntity {
      id = Limits.required("id", id);
    }
  }

  /**
   * Creates a relationship, or replaces all of it. If one with the same given id has other ends, it
   * is moved.
   *
   * @param relationship the new state
   */
  record UpsertRelationship(Relationship relationship) implements Change {}

  /**
   * Patches a relationship in the way that {@link PatchEntity} patches an entity.
   *
   * @param relationship the values to set
   * @param cleared the fields to remove; one that {@code relationship} has is set instead
   */
  record PatchRelationship(Relationship relationship, Set<Field> cleared) implements Change {
    /** Copies the set. */
    public PatchRelationship {
      cleared = Set.copyOf(cleared);
    }
  }

  /**
   * Removes a relationship.
   *
   * @param id its given or derived id
   */
  record DeleteRelationship(String id) implements Change {
    /**
     * Checks that the id is within {@link Limits} or, if it begins with {@code ~}, is a well-formed
     * derived id.
     */
    public DeleteRelationship {
      if (!Relationship.isDerivedId(id)) {
        id = Limits.required("id", id);
      } else if (Relationship.parseDerivedId(id).isEmpty()) {
        throw new IllegalArgumentException(
            "\"id\" begins with ~, which marks a derived id, but it does not have the form ~from~type~to");
      }
    }

    /** Removes the relationship that has these ends, this type and no given id. */
    public DeleteRelationship(String from, String type, String to) {
      this(Relationship.of(from, type, to).id());
    }
  }
}
