package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RetainedMemory;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pcollections.TreePMap;

/**
 * The unit of a flush: a MemTable, the positions before and after its changes, and the attributes
 * that they set.
 */
final class Generation {
  private final long number;
  private final MemTable memTable;
  private final Map<Partition, Optional<Position>> starts = new HashMap<>();
  private final Map<Partition, Optional<Position>> ends = new HashMap<>();
  private final Map<String, Optional<String>> attributes = new HashMap<>();
  private boolean empty = true;
  private long firstWriteNanos;
  private volatile @Nullable RetainedMemory retained;

  Generation(long number, Set<String> indexedProperties) {
    this.number = number;
    this.memTable = new MemTable(indexedProperties);
  }

  long number() {
    return number;
  }

  MemTable memTable() {
    return memTable;
  }

  boolean isEmpty() {
    return empty;
  }

  long ageNanos() {
    return System.nanoTime() - firstWriteNanos;
  }

  /** Notes a batch that moves some partitions on from where they stood. */
  void advance(Map<Partition, Position> before, Batch batch) {
    if (empty) {
      empty = false;
      firstWriteNanos = System.nanoTime();
    }
    for (Partition partition : batch.positions().keySet()) {
      starts.putIfAbsent(partition, Optional.ofNullable(before.get(partition)));
    }
    ends.putAll(batch.positions());
    attributes.putAll(batch.attributes());
  }

  /** Notes that the store has committed or dropped it, so that only snapshots hold its memory. */
  void retire() {
    retained = new RetainedMemory(number, memTable.size().bytes());
  }

  /** Returns its memory once it has retired, and null before. Any thread may ask. */
  @Nullable RetainedMemory retained() {
    return retained;
  }

  /** The fence: returns whether its partitions start exactly where these positions stand. */
  boolean continues(Map<Partition, Position> positions) {
    return firstMismatch(starts, positions).isEmpty();
  }

  /** Returns the positions after its changes. */
  Map<Partition, Position> positionsAfter(Map<Partition, Position> before) {
    return edited(before, ends);
  }

  /** Returns the attributes after its changes. */
  Map<String, String> attributesAfter(Map<String, String> before) {
    return edited(before, attributes);
  }

  /**
   * Returns a sorted, immutable map with some entries set or removed. It shares the others with a
   * map that came from here, so a write pays only for the partitions that it moves.
   */
  static <K extends Comparable<K>, V> Map<K, V> edited(Map<K, V> map, Map<K, Optional<V>> edits) {
    TreePMap<K, V> result = map instanceof TreePMap<K, V> tree ? tree : TreePMap.from(map);
    for (Map.Entry<K, Optional<V>> edit : edits.entrySet()) {
      Optional<V> value = edit.getValue();
      result =
          value.isPresent() ? result.plus(edit.getKey(), value.get()) : result.minus(edit.getKey());
    }
    return result;
  }

  static Optional<Partition> firstMismatch(
      Map<Partition, Optional<Position>> expected, Map<Partition, Position> actual) {
    return expected.entrySet().stream()
        .filter(entry -> !entry.getValue().equals(Optional.ofNullable(actual.get(entry.getKey()))))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
