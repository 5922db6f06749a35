package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A MemTable with the positions at which its changes start and end: what one flush commits. */
final class Generation {
  private final long number;
  private final MemTable memTable;
  private final Map<Partition, Optional<Position>> starts = new HashMap<>();
  private final Map<Partition, Optional<Position>> ends = new HashMap<>();
  private boolean empty = true;
  private long firstWriteNanos;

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

  /** Notes a write that moves some partitions on from where they stood. */
  void advance(Map<Partition, Position> before, Map<Partition, Optional<Position>> moves) {
    if (empty) {
      empty = false;
      firstWriteNanos = System.nanoTime();
    }
    for (Partition partition : moves.keySet()) {
      starts.putIfAbsent(partition, Optional.ofNullable(before.get(partition)));
    }
    ends.putAll(moves);
  }

  /** The fence: returns whether its partitions start exactly where these positions stand. */
  boolean continues(Map<Partition, Position> positions) {
    return firstMismatch(starts, positions).isEmpty();
  }

  /** Returns the positions after its changes. */
  Map<Partition, Position> applyTo(Map<Partition, Position> positions) {
    if (ends.isEmpty()) {
      return positions;
    }
    Map<Partition, Position> after = new TreeMap<>(positions);
    ends.forEach((partition, end) -> after.compute(partition, (key, old) -> end.orElse(null)));
    return Collections.unmodifiableMap(after);
  }

  static Optional<Partition> firstMismatch(
      Map<Partition, Optional<Position>> expected, Map<Partition, Position> actual) {
    return expected.entrySet().stream()
        .filter(entry -> !entry.getValue().equals(Optional.ofNullable(actual.get(entry.getKey()))))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
