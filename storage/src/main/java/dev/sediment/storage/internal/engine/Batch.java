package dev.sediment.storage.internal.engine;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RowUpdate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One atomic write. An empty optional stands for no position, or no attribute.
 *
 * @param changes the direct writes, in order
 * @param rows the row updates, in order
 * @param positions the positions of some partitions after the batch
 * @param expected the positions that some partitions must have before it
 * @param attributes the attributes that it sets or removes
 */
public record Batch(
    List<Change> changes,
    List<RowUpdate> rows,
    Map<Partition, Optional<Position>> positions,
    Map<Partition, Optional<Position>> expected,
    Map<String, Optional<String>> attributes) {

  boolean isEmpty() {
    return changes.isEmpty() && rows.isEmpty() && positions.isEmpty() && attributes.isEmpty();
  }
}
