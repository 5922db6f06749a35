package dev.sediment.storage.numbered;

import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.Relationship;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Expert API: a snapshot's graph in which each entity and each relationship is a small non-negative
 * {@code int}. It reads the topology index and the columns, and builds no object and parses no JSON
 * unless a method returns one.
 *
 * <p>A number is valid only for the graph that returned it, and the result of passing any other
 * number is undefined. Methods return only entities that exist and relationships that are visible,
 * always in the same order. An empty set of types matches any type.
 *
 * <p>The graph and its columns are thread-safe, but each cursor must be used by one thread at a
 * time. They need no closing. They throw the same exceptions as their snapshot if it is closed, the
 * thread is interrupted, or a file is damaged.
 */
public interface NumberedGraph {
  /** The number that stands for the end of a cursor, or for an entity that does not exist. */
  int NONE = -1;

  /**
   * Runs {@code work} on this thread and returns its result. Use it around code that makes many
   * calls to this graph. Outside it, each call must pin the memory-mapped files and then check that
   * reading them did not fail, which costs more than most reads. Inside it, both are done once.
   *
   * <p>That check runs when the work ends, so do not publish anything that the work has read until
   * this method has returned.
   */
  <T extends @Nullable Object> T hold(Supplier<T> work);

  /** Returns an exclusive upper bound of the entity numbers, for sizing arrays. */
  int entityLimit();

  /** Returns an exclusive upper bound of the relationship numbers, for sizing arrays. */
  int relationshipLimit();

  /** Returns roughly how many entities have these types, without a scan. */
  long estimateEntities(Set<String> types);

  /** Returns roughly how many relationships have these types, without a scan. */
  long estimateRelationships(Set<String> types);

  /** Returns the number of the entity with this id, or {@link #NONE}. */
  int find(String entityId);

  /** Returns the entities of these types. */
  NumberScan entities(Set<String> types);

  /** Returns the relationships of these types. */
  NumberScan relationships(Set<String> types);

  /**
   * Returns a new, reusable cursor over an entity's relationships of these types. With {@link
   * Direction#BOTH}, a relationship from the entity to itself is returned once.
   */
  Adjacency adjacency(Direction direction, Set<String> types);

  /** Returns an entity's id. */
  String entityId(int entity);

  /** Returns {@code entityId(entity).hashCode()}, usually without reading the id. */
  int entityIdHash(int entity);

  /** Returns an entity's type. */
  String entityType(int entity);

  /**
   * Returns an entity's class, name, file or source, or null if it has none.
   *
   * @throws IllegalArgumentException for {@link Field#CONTENT_HASH}
   */
  @Nullable String entityField(int entity, Field field);

  /** Reads a whole entity. */
  Entity entity(int entity);

  /** Returns the entity at which a relationship starts. */
  int from(int relationship);

  /** Returns the entity to which a relationship points. */
  int to(int relationship);

  /** Returns a relationship's type. */
  String relationshipType(int relationship);

  /** Reads a whole relationship. */
  Relationship relationship(int relationship);

  /** Returns a reader of one top-level property of entities. */
  Column entityColumn(String property);

  /** Returns a reader of one top-level property of relationships. */
  Column relationshipColumn(String property);
}
