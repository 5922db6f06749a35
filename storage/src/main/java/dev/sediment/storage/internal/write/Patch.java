package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.memtable.MemEdges;
import dev.sediment.storage.internal.memtable.MemNodes;
import dev.sediment.storage.internal.read.EdgeVersions;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.NodeVersions;
import dev.sediment.storage.internal.read.Versions;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.Set;
import java.util.function.IntSupplier;

/**
 * A patch that is about to be appended to the MemTable. It hides the differences between entities
 * and relationships from {@link PatchChains} and {@link PatchLimit}.
 */
interface Patch {
  /** Returns a value that is equal for the patches of one record. */
  Object record();

  /** Names the record in messages. */
  String describe();

  PropertyMap properties();

  /** Returns the record's newest row in the MemTable, or {@link Rows#END}. */
  int newestRow();

  /** Starts before the record's newest version in these layers. */
  Versions<?> versions(Layer[] layers);

  /** Appends it, and returns its row. */
  int append();

  /**
   * Folds the record's rows in the MemTable, and returns what appends the result and gives its row.
   */
  IntSupplier fold(Layer[] layers, FoldScope scope);

  /** A patch of an entity. */
  record OfEntity(MemNodes nodes, EntityKey record, Change.PatchEntity change) implements Patch {
    @Override
    public String describe() {
      return "the entity " + Json.quote(change.entity().id());
    }

    @Override
    public PropertyMap properties() {
      return change.entity().properties();
    }

    @Override
    public int newestRow() {
      return nodes.newest(record);
    }

    @Override
    public NodeVersions versions(Layer[] layers) {
      return new NodeVersions(layers, record.high(), record.low());
    }

    @Override
    public int append() {
      Entity entity = change.entity();
      Set<Field> cleared = change.cleared();
      int kind =
          RowKind.PATCH
              | named(Field.CLASS, entity.entityClass() != null, cleared)
              | named(Field.NAME, entity.name() != null, cleared)
              | named(Field.FILE, entity.file() != null, cleared)
              | named(Field.SOURCE, entity.source() != null, cleared)
              | named(Field.CONTENT_HASH, entity.contentHash() != 0, cleared);
      return nodes.add(kind, record, entity);
    }

    @Override
    public IntSupplier fold(Layer[] layers, FoldScope scope) {
      NodeVersions versions = versions(layers);
      versions.next();
      NodeRow folded = versions.fold(scope);
      return () -> nodes.addFolded(folded);
    }
  }

  /** A patch of a relationship. */
  record OfRelationship(MemEdges edges, EdgeIdentity identity, Change.PatchRelationship change)
      implements Patch {
    @Override
    public Object record() {
      return change.relationship().id();
    }

    @Override
    public String describe() {
      return "the relationship " + Json.quote(change.relationship().id());
    }

    @Override
    public PropertyMap properties() {
      return change.relationship().properties();
    }

    @Override
    public int newestRow() {
      return edges.newest(identity);
    }

    @Override
    public EdgeVersions versions(Layer[] layers) {
      return new EdgeVersions(layers, identity);
    }

    @Override
    public int append() {
      Relationship relationship = change.relationship();
      int source = named(Field.SOURCE, relationship.source() != null, change.cleared());
      return edges.add(RowKind.PATCH | source, identity, relationship);
    }

    @Override
    public IntSupplier fold(Layer[] layers, FoldScope scope) {
      EdgeVersions versions = versions(layers);
      versions.next();
      EdgeRow folded = versions.fold(scope);
      return () -> edges.addFolded(folded);
    }
  }

  private static int named(Field field, boolean given, Set<Field> cleared) {
    return given || cleared.contains(field) ? RowKind.bit(field) : 0;
  }
}
