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
 * The graph at one moment. Later writes, flushes and compactions do not change it.
 *
 * <p>Only relationships whose ends both exist are visible. Streams are lazy, also through {@link
 * Stream#iterator}, and need no closing. Their order has no meaning, but is the same each time on
 * one snapshot. A snapshot is thread-safe; each stream serves one thread at a time.
 *
 * <p>Using a closed snapshot, or one of its streams, throws {@link IllegalStateException}. A scan
 * on an interrupted thread throws {@link java.util.concurrent.CancellationException} and leaves the
 * flag set. Damage on disk is a {@link dev.sediment.storage.error.BadFileException}.
 */
public interface Snapshot extends AutoCloseable {

  /** Finds an entity. */
  Optional<Entity> entity(String id);

  /** Finds a relationship by its given or derived id. */
  Optional<Relationship> relationship(String id);

  /** Returns the entities that match, through an index where one of the conditions has one. */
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

  /** Returns the entities from a source. */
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

  /** Returns the relationships of these types and from these sources. An empty set allows any. */
  Stream<Relationship> relationships(Set<String> types, Set<String> sources);

  /** Returns all relationships. */
  default Stream<Relationship> relationships() {
    return relationships(Set.of(), Set.of());
  }

  /** Returns the relationships from a source. */
  default Stream<Relationship> relationshipsBySource(String source) {
    return relationships(Set.of(), Set.of(source));
  }

  /**
   * Returns an entity's relationships of these types; an empty set allows any. In {@link
   * Direction#BOTH} directions a self-loop comes once.
   */
  Stream<Relationship> relationshipsOf(String entityId, Direction direction, Set<String> types);

  /** Returns the relationships that leave an entity. */
  default Stream<Relationship> outgoing(String entityId) {
    return relationshipsOf(entityId, Direction.OUT, Set.of());
  }

  /** Returns the relationships that reach an entity. */
  default Stream<Relationship> incoming(String entityId) {
    return relationshipsOf(entityId, Direction.IN, Set.of());
  }

  /**
   * Returns the relationships of these types that are hidden because an end is missing. An empty
   * set allows any type.
   */
  default Stream<DanglingRelationship> dangling(Set<String> types) {
    throw new UnsupportedOperationException("This snapshot cannot list dangling relationships");
  }

  /** Returns a walker over relationships of these types; an empty set allows any. */
  Walker walker(Direction direction, Set<String> types);

  /**
   * Returns the graph as numbers, for a query engine, if the store has a topology index for it. If
   * not, the store starts to build one, which a later call may return. It returns the same graph
   * each time, unless its index turns out to be damaged.
   */
  default Optional<NumberedGraph> numbered() {
    return Optional.empty();
  }

  /**
   * As {@link #numbered}, but decides once for this snapshot, so that a caller who falls back on
   * its streams gives results in the same order each time.
   */
  default Optional<NumberedGraph> stableNumbered() {
    return Optional.empty();
  }

  /** Counts the entities. The first call scans their keys, and builds no objects. */
  long entityCount();

  /** Counts the visible relationships, as {@link #counts} does. */
  default long relationshipCount() {
    return counts().relationships();
  }

  /** Counts everything. The first call scans all keys; snapshots of the same state share it. */
  Counts counts();

  /** Finds the types of the entities and visible relationships, and of their properties. */
  default GraphSchema schema() {
    return schema(/* withProperties= */ true, bytes -> {});
  }

  /**
   * As {@link #schema()}, for a graph that may have too many types or property names to hold. It
   * reads every record; snapshots of the same state share a schema that is small.
   *
   * @param withProperties false to read no properties, and leave those of each type empty. It then
   *     reads the topology index in place of the records, if there is one.
   * @param memory hears how many bytes of heap it holds as that grows, and may throw to stop it
   */
  default GraphSchema schema(boolean withProperties, LongConsumer memory) {
    throw new UnsupportedOperationException("This snapshot cannot find its schema");
  }

  /** Returns the positions of exactly the writes that this snapshot holds, in partition order. */
  Map<Partition, Position> positions();

  /** Returns the positions that were durable when it was taken. */
  Map<Partition, Position> durablePositions();

  /**
   * Returns the number of the partition from which a key of a topic was last updated, if the ledger
   * knows the key: while it yields something or has a version under some mapping. See {@link
   * RowUpdate}.
   */
  default OptionalInt partitionOfKey(String topic, String key) {
    return OptionalInt.empty();
  }

  /** Returns the properties that have an equality index. */
  Set<String> indexedProperties();

  /**
   * Returns false only if no entity has a text under this top-level property. Each stored row is
   * searched once for a name, whichever snapshot asks.
   */
  default boolean mayHaveTextProperty(String name) {
    return true;
  }

  /**
   * Returns the MemTables that this snapshot reads and the store no longer needs. There are none
   * when it is taken, and up to two later. A closed snapshot has none.
   */
  default List<RetainedMemory> retainedMemory() {
    return List.of();
  }

  /** Releases the files and memory that only this snapshot holds. Closing twice is harmless. */
  @Override
  void close();
}
