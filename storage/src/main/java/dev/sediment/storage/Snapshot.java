package dev.sediment.storage;

import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RetainedMemory;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * An unchanging view of the graph at one moment. Later writes, flushes and compactions do not
 * affect it. Close it after use: until then, it keeps the memory and the files that it reads.
 *
 * <p>A relationship is visible only if the entities at both of its ends exist; see {@link
 * #dangling} for the others. Streams are lazy, also through {@link Stream#iterator}, and need not
 * be closed. Their order is unspecified, but is the same each time on one snapshot. A snapshot is
 * thread-safe, but each stream must be used by one thread at a time.
 *
 * <p>Using a closed snapshot, or one of its streams, throws {@link IllegalStateException}. A scan
 * on an interrupted thread throws {@link java.util.concurrent.CancellationException} and leaves the
 * interrupt flag set. Reading a damaged file throws {@link
 * dev.sediment.storage.error.BadFileException}.
 */
public interface Snapshot extends AutoCloseable {

  /** Returns the entity with this id, if it exists. */
  Optional<Entity> entity(String id);

  /**
   * Returns the relationship with this {@linkplain Relationship#id given or derived id}, if it is
   * visible.
   */
  Optional<Relationship> relationship(String id);

  /**
   * Returns the entities that match the filter. It uses an equality index if one of the conditions
   * has one, and otherwise scans.
   */
  Stream<Entity> entities(EntityFilter filter);

  /** Returns all entities. */
  default Stream<Entity> entities() {
    return entities(EntityFilter.ALL);
  }

  /** Returns the entities of a type. */
  default Stream<Entity> entitiesByType(String type) {
    return entities(EntityFilter.ALL.type(type));
  }

  /** Returns the entities of a class. */
  default Stream<Entity> entitiesByClass(String entityClass) {
    return entities(EntityFilter.ALL.entityClass(entityClass));
  }

  /** Returns the entities whose {@link Entity#source} is this one. */
  default Stream<Entity> entitiesBySource(String source) {
    return entities(EntityFilter.ALL.source(source));
  }

  /** Returns the entities of a file. */
  default Stream<Entity> entitiesByFile(String file) {
    return entities(EntityFilter.ALL.file(file));
  }

  /** Returns the entities with a property value, as {@link EntityFilter#property} compares it. */
  default Stream<Entity> entitiesByProperty(String name, Object value) {
    return entities(EntityFilter.ALL.property(name, value));
  }

  /**
   * Returns the relationships that have one of these types and one of these {@linkplain
   * Relationship#source sources}. An empty set matches any type or source.
   */
  Stream<Relationship> relationships(Set<String> types, Set<String> sources);

  /** Returns all relationships. */
  default Stream<Relationship> relationships() {
    return relationships(Set.of(), Set.of());
  }

  /** Returns the relationships whose {@link Relationship#source} is this one. */
  default Stream<Relationship> relationshipsBySource(String source) {
    return relationships(Set.of(), Set.of(source));
  }

  /**
   * Returns an entity's relationships that have one of these types; an empty set matches any type.
   * With {@link Direction#BOTH}, a relationship from the entity to itself is returned once.
   */
  Stream<Relationship> relationshipsOf(String entityId, Direction direction, Set<String> types);

  /** Returns the relationships that start at an entity. */
  default Stream<Relationship> outgoing(String entityId) {
    return relationshipsOf(entityId, Direction.OUT, Set.of());
  }

  /** Returns the relationships that point to an entity. */
  default Stream<Relationship> incoming(String entityId) {
    return relationshipsOf(entityId, Direction.IN, Set.of());
  }

  /**
   * Returns the relationships of these types that are hidden because the entity at one or both ends
   * does not exist. An empty set matches any type.
   */
  default Stream<DanglingRelationship> dangling(Set<String> types) {
    throw new UnsupportedOperationException("This snapshot cannot list dangling relationships");
  }

  /**
   * Returns a new {@link Walker} that follows relationships of these types; an empty set matches
   * any type.
   */
  Walker walker(Direction direction, Set<String> types);

  /**
   * Expert API: returns this graph with entities and relationships as numbers, if the store has a
   * topology index for it. Otherwise the result is empty and the store starts to build an index,
   * which a later call may return. Once it has returned a graph, it returns the same one each time,
   * unless that index is found to be damaged.
   */
  default Optional<NumberedGraph> numbered() {
    return Optional.empty();
  }

  /**
   * Expert API: like {@link #numbered}, but the first call of this method or of {@link
   * #relationshipsOf} decides for the whole snapshot whether there is an index. A caller that
   * otherwise falls back on the streams therefore returns results in the same order each time.
   */
  default Optional<NumberedGraph> stableNumbered() {
    return Optional.empty();
  }

  /** Returns the number of entities. The first call scans their keys. */
  long entityCount();

  /** Returns the number of visible relationships, at the cost of {@link #counts}. */
  default long relationshipCount() {
    return counts().relationships();
  }

  /**
   * Returns the exact numbers of entities and relationships. The first call scans all keys, and
   * snapshots of the same state share the result.
   */
  Counts counts();

  /**
   * Returns the types of the entities and of the visible relationships, with their counts and the
   * types of their properties. It reads the whole graph.
   */
  default GraphSchema schema() {
    return schema(/* withProperties= */ true, bytes -> {});
  }

  /**
   * Like {@link #schema()}, but lets the caller limit the memory, for a graph that may have very
   * many types or property names. Snapshots of the same state share the result if it is small.
   *
   * @param withProperties false to skip the properties, and leave those of each type empty. The
   *     topology index is then read instead of the data, if there is one.
   * @param memory is called with the total bytes of heap in use as the schema grows, and may throw
   *     to stop the scan
   */
  default GraphSchema schema(boolean withProperties, LongConsumer memory) {
    throw new UnsupportedOperationException("This snapshot cannot find its schema");
  }

  /**
   * Returns the position of each partition after exactly the writes that this snapshot includes,
   * sorted by partition.
   */
  Map<Partition, Position> positions();

  /** Returns the positions that had been committed when this snapshot was taken. */
  Map<Partition, Position> durablePositions();

  /**
   * Returns the number of the partition from which the last {@link RowUpdate} for this topic and
   * key came. It is empty unless the row still yields something, or has a version, under some
   * mapping.
   */
  default OptionalInt partitionOfKey(String topic, String key) {
    return OptionalInt.empty();
  }

  /** Returns the names of the entity properties that have an equality index. */
  Set<String> indexedProperties();

  /**
   * Returns false only if no entity has a top-level property of this name whose value is a string.
   * The first call for a name scans the entities. Later calls, also on other snapshots, usually
   * scan only the rows that were written since.
   */
  default boolean mayHaveTextProperty(String name) {
    return true;
  }

  /**
   * Returns the MemTables that are still on the heap for this snapshot although the store no longer
   * needs them. There are none when the snapshot is taken, up to two later, and none once it is
   * closed.
   */
  default List<RetainedMemory> retainedMemory() {
    return List.of();
  }

  /**
   * Releases the files and the memory that only this snapshot still uses. Closing it again does
   * nothing.
   */
  @Override
  void close();
}
