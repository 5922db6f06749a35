package dev.sediment.benchmarks.graph;

import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksIterator;

/**
 * Reads a {@link RocksGraph} that is not being written. It reuses its iterators, which are dear.
 */
final class RocksReader implements Graph.Reader {
  private static final byte[] NO_ROOM = {};

  private final RocksTables tables;
  private final ReadOptions byKey = new ReadOptions();
  private final ReadOptions byPrefix = new ReadOptions().setPrefixSameAsStart(true);
  private final RocksIterator outgoing;
  private final RocksIterator incoming;

  RocksReader(RocksTables tables) {
    this.tables = tables;
    outgoing = tables.db.newIterator(tables.outgoing, byPrefix);
    incoming = tables.db.newIterator(tables.incoming, byPrefix);
  }

  @Override
  public Optional<Entity> entity(String id) {
    byte[] key = RocksRecords.entityKey(id);
    byte[] value = RocksTables.unchecked(() -> tables.db.get(tables.entities, byKey, key));
    return value == null ? Optional.empty() : Optional.of(RocksRecords.entity(id, value));
  }

  @Override
  public List<Relationship> hop(String id, Direction direction) {
    List<Relationship> found = new ArrayList<>();
    RocksIterator rows = direction == Direction.OUT ? outgoing : incoming;
    scan(
        rows,
        RocksRecords.adjacencyKey(id),
        rest -> {
          String type = RocksRecords.text(rest);
          String far = RocksRecords.text(rest);
          if (exists(far)) {
            found.add(
                direction == Direction.OUT
                    ? RocksRecords.relationship(id, type, far, rows.value())
                    : RocksRecords.relationship(far, type, id, rows.value()));
          }
        });
    return found.isEmpty() || exists(id) ? found : List.of();
  }

  @Override
  public List<Entity> entities(String type) {
    List<Entity> found = new ArrayList<>();
    try (RocksIterator rows = tables.db.newIterator(tables.types, byKey)) {
      scan(
          rows,
          RocksRecords.typeKey(type),
          rest -> entity(RocksRecords.text(rest)).ifPresent(found::add));
    }
    return found;
  }

  @Override
  public void close() {
    outgoing.close();
    incoming.close();
    byPrefix.close();
    byKey.close();
  }

  /** Copies no value. */
  private boolean exists(String id) {
    byte[] key = RocksRecords.entityKey(id);
    return RocksTables.unchecked(
        () -> tables.db.get(tables.entities, byKey, key, NO_ROOM) != RocksDB.NOT_FOUND);
  }

  /** Hands over the rest of each key that has the prefix. */
  private static void scan(RocksIterator rows, byte[] prefix, Consumer<ByteBuffer> visitor) {
    for (rows.seek(prefix); rows.isValid(); rows.next()) {
      byte[] key = rows.key();
      if (Arrays.mismatch(key, prefix) != prefix.length) {
        return;
      }
      visitor.accept(ByteBuffer.wrap(key).position(prefix.length));
    }
  }
}
