package dev.sediment.benchmarks.graph;

import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * The graph on RocksDB, written in batches with no write-ahead log. It takes only what the workload
 * does: no given relationship ids, no change of type, and patches of properties alone.
 */
public final class RocksGraph implements LayeredGraph {
  /** Its name in the table. */
  public static final String NAME = "RocksDB";

  private static final byte[] NOTHING = {};

  private final RocksTables tables;
  private final WriteOptions noLog;
  private final WriteBatch pending;

  /** Opens or creates one. */
  public RocksGraph(Path folder) {
    tables = new RocksTables(folder);
    noLog = tables.own(new WriteOptions()).setDisableWAL(true);
    pending = tables.own(new WriteBatch());
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void write(List<Change> batch) {
    try {
      for (Change change : batch) {
        add(change);
      }
      commit();
    } catch (RocksDBException e) {
      throw RocksTables.failure(e);
    }
  }

  @Override
  public void flush() {
    try (FlushOptions wait = new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
      tables.db.flush(wait, tables.all);
    } catch (RocksDBException e) {
      throw RocksTables.failure(e);
    }
  }

  @Override
  public void compact() {
    try {
      for (ColumnFamilyHandle family : tables.all) {
        tables.db.compactRange(family);
      }
    } catch (RocksDBException e) {
      throw RocksTables.failure(e);
    }
  }

  @Override
  public int levelZeroLayers() {
    return Integer.parseInt(
        RocksTables.unchecked(
            () -> tables.db.getProperty(tables.outgoing, "rocksdb.num-files-at-level0")));
  }

  @Override
  public Reader reader() {
    return new RocksReader(tables);
  }

  @Override
  public void close() {
    tables.close();
  }

  private void add(Change change) throws RocksDBException {
    if (change instanceof Change.UpsertRelationship upsert) {
      put(upsert.relationship());
    } else if (change instanceof Change.UpsertEntity upsert) {
      put(upsert.entity());
    } else if (change instanceof Change.PatchEntity patch) {
      Entity old = stored(patch.entity().id()).orElse(patch.entity());
      put(old.withProperties(patched(old.properties(), patch.entity().properties())));
    } else if (change instanceof Change.PatchRelationship patch) {
      Relationship old = stored(patch.relationship()).orElse(patch.relationship());
      put(old.withProperties(patched(old.properties(), patch.relationship().properties())));
    } else if (change instanceof Change.DeleteEntity delete) {
      Optional<Entity> old = stored(delete.id());
      if (old.isPresent()) {
        pending.delete(tables.entities, RocksRecords.entityKey(delete.id()));
        pending.delete(tables.types, RocksRecords.typeKey(old.get().type(), delete.id()));
      }
    } else {
      Relationship gone = Relationship.parseDerivedId(EventKeys.of(change)).orElseThrow();
      pending.delete(tables.outgoing, outgoingKey(gone));
      pending.delete(tables.incoming, incomingKey(gone));
    }
  }

  private void put(Entity entity) throws RocksDBException {
    pending.put(tables.entities, RocksRecords.entityKey(entity.id()), RocksRecords.value(entity));
    pending.put(tables.types, RocksRecords.typeKey(entity.type(), entity.id()), NOTHING);
  }

  private void put(Relationship relationship) throws RocksDBException {
    byte[] value = RocksRecords.value(relationship);
    pending.put(tables.outgoing, outgoingKey(relationship), value);
    pending.put(tables.incoming, incomingKey(relationship), value);
  }

  private Optional<Entity> stored(String id) throws RocksDBException {
    commit();
    return Optional.ofNullable(tables.db.get(tables.entities, RocksRecords.entityKey(id)))
        .map(value -> RocksRecords.entity(id, value));
  }

  private Optional<Relationship> stored(Relationship like) throws RocksDBException {
    commit();
    return Optional.ofNullable(tables.db.get(tables.outgoing, outgoingKey(like)))
        .map(value -> RocksRecords.relationship(like.from(), like.type(), like.to(), value));
  }

  private void commit() throws RocksDBException {
    tables.db.write(noLog, pending);
    pending.clear();
  }

  private static byte[] outgoingKey(Relationship relationship) {
    return RocksRecords.adjacencyKey(relationship.from(), relationship.type(), relationship.to());
  }

  private static byte[] incomingKey(Relationship relationship) {
    return RocksRecords.adjacencyKey(relationship.to(), relationship.type(), relationship.from());
  }

  private static PropertyMap patched(PropertyMap old, PropertyMap patch) {
    Map<String, @Nullable Object> values = old.toMap();
    values.putAll(patch.toMap());
    values.values().removeIf(Objects::isNull);
    return PropertyMap.of(values);
  }
}
