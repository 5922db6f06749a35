package dev.sediment.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.internal.engine.Batch;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RowUpdate;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A list of changes, with the positions that the source has reached after them. All of it becomes
 * visible atomically, and durable atomically. A batch is immutable.
 */
public final class WriteBatch {
  private final Batch content;
  private final Consumer<RowUpdate> staleListener;

  private WriteBatch(Batch content, Consumer<RowUpdate> staleListener) {
    this.staleListener = staleListener;
    this.content = content;
  }

  /** Starts an empty batch. */
  public static Builder builder() {
    return new Builder();
  }

  Batch content() {
    return content;
  }

  Consumer<RowUpdate> staleListener() {
    return staleListener;
  }

  /** Collects changes, which are applied in the order in which they were added. Not thread-safe. */
  public static final class Builder {
    private final List<Change> changes = new ArrayList<>();
    private final Map<Partition, Optional<Position>> positions = new HashMap<>();
    private final Map<Partition, Optional<Position>> expected = new HashMap<>();

    private final Map<String, Optional<String>> attributes = new HashMap<>();

    private final List<RowUpdate> rows = new ArrayList<>();
    private Consumer<RowUpdate> staleListener = stale -> {};

    private Builder() {}

    /** Adds any change. */
    public Builder add(Change change) {
      changes.add(change);
      return this;
    }

    /** Creates or replaces an entity; see {@link Change.UpsertEntity}. */
    public Builder upsert(Entity entity) {
      return add(new Change.UpsertEntity(entity));
    }

    /** Creates or replaces a relationship; see {@link Change.UpsertRelationship}. */
    public Builder upsert(Relationship relationship) {
      return add(new Change.UpsertRelationship(relationship));
    }

    /**
     * Sets the fields and properties that this entity has, and keeps the rest. To remove a field,
     * {@link #add} a {@link Change.PatchEntity}.
     */
    public Builder patch(Entity entity) {
      return add(new Change.PatchEntity(entity, Set.of()));
    }

    /**
     * Sets the source and the properties that this relationship has, and keeps the rest. To remove
     * the source, {@link #add} a {@link Change.PatchRelationship}.
     */
    public Builder patch(Relationship relationship) {
      return add(new Change.PatchRelationship(relationship, Set.of()));
    }

    /** Deletes an entity, which hides its relationships; see {@link Change.DeleteEntity}. */
    public Builder deleteEntity(String id) {
      return add(new Change.DeleteEntity(id));
    }

    /** Deletes an entity and its relationships; see {@link Change.DetachEntity}. */
    public Builder detachEntity(String id) {
      return add(new Change.DetachEntity(id));
    }

    /** Deletes the relationship with this given or derived id. */
    public Builder deleteRelationship(String id) {
      return add(new Change.DeleteRelationship(id));
    }

    /** Deletes the relationship that has these ends, this type and no given id. */
    public Builder deleteRelationship(String from, String type, String to) {
      return add(new Change.DeleteRelationship(from, type, to));
    }

    /**
     * Adds what a source row now yields. Updates are applied in the order in which they were added.
     * The store keeps their results apart from those of {@link Change}s, so the order between
     * updates and changes does not matter.
     */
    public Builder update(RowUpdate row) {
      rows.add(row);
      return this;
    }

    /**
     * Sets a listener for the updates that the store ignores because their version is older than
     * their row's. It is called on the writing thread, after the batch has been applied.
     */
    public Builder onStale(Consumer<RowUpdate> listener) {
      staleListener = listener;
      return this;
    }

    /**
     * Sets the precedence of mappings: where their values for one entity or relationship disagree,
     * the first in this list wins. It applies at once to everything in the store. Mappings that are
     * not in the list come last, sorted by name.
     */
    public Builder mappingOrder(List<String> mappings) {
      return attribute(MappingOrder.ATTRIBUTE, MappingOrder.encode(mappings));
    }

    /** Sets the offset of the next record to read from a partition, with no topic id. */
    public Builder position(String topic, int partition, long nextOffset) {
      return position(new Partition(topic, partition), new Position(nextOffset, null));
    }

    /**
     * Sets a partition's position, which may be earlier than its current one. Null removes the
     * position.
     */
    public Builder position(Partition partition, @Nullable Position position) {
      positions.put(partition, Optional.ofNullable(position));
      return this;
    }

    /**
     * Makes {@link GraphStore#write} throw {@link dev.sediment.storage.error.FencedException}
     * unless the partition is at this position before the batch or, for null, has no position. A
     * writer of a shared store should pass the position from which it read the batch. It then never
     * skips or repeats records after another writer has advanced the partition.
     */
    public Builder expect(Partition partition, @Nullable Position position) {
      expected.put(partition, Optional.ofNullable(position));
      return this;
    }

    /**
     * Sets an attribute: a named string about the whole store, which is committed with the batch.
     * Null or the empty string removes it. Every commit writes all attributes again, so keep them
     * few and small.
     *
     * @throws IllegalArgumentException if the name is empty, or the name or the value has an
     *     unpaired surrogate
     */
    public Builder attribute(String name, @Nullable String value) {
      CharsetEncoder utf8 = UTF_8.newEncoder();
      if (name.isEmpty() || !utf8.canEncode(name) || (value != null && !utf8.canEncode(value))) {
        throw new IllegalArgumentException(
            "an attribute's name must not be empty, and its name and value must be valid Unicode");
      }
      attributes.put(name, Optional.ofNullable(value).filter(text -> !text.isEmpty()));
      return this;
    }

    /** Returns the batch. */
    public WriteBatch build() {
      return new WriteBatch(
          new Batch(
              List.copyOf(changes),
              List.copyOf(rows),
              Map.copyOf(positions),
              Map.copyOf(expected),
              Map.copyOf(attributes)),
          staleListener);
    }
  }
}
