package dev.sediment.connect.internal.ingest;

import dev.sediment.connect.mapping.row.RowKeys;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.RowUpdate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rejects a record whose key was last seen in another partition, when the connector has several
 * tasks. A worker cannot see the others' unflushed changes. If two workers updated the same key,
 * both would add or withdraw what it yields, and the ledger's counts would be wrong.
 */
final class RowPartitions {
  private record RowId(String topic, String key) {}

  private final GraphStore store;
  private Map<RowId, Integer> staged = new HashMap<>();
  private @Nullable Snapshot ledger;

  RowPartitions(GraphStore store) {
    this.store = store;
  }

  /** Notes the partition of a record's rows, or notes nothing and returns why it is bad. */
  Optional<String> claim(List<RowUpdate> rows) {
    for (RowUpdate row : rows) {
      RowId id = id(row);
      int known = id == null ? row.partition().number() : partition(id, row.partition().number());
      if (id != null && known != row.partition().number()) {
        return Optional.of(
            ("mapping \"%s\": the key %s was last seen in partition %s. With several tasks, all"
                    + " records of one key must be in one partition; partition the topic by this"
                    + " key, or set tasks.max=1")
                .formatted(row.mapping(), RowKeys.describe(id.key()), known));
      }
    }
    for (RowUpdate row : rows) {
      RowId id = id(row);
      if (id != null) {
        staged.put(id, row.partition().number());
      }
    }
    return Optional.empty();
  }

  /** Lets go of the snapshot, so that the next claim reads the ledger as it is then. */
  void release() {
    if (ledger != null) {
      ledger.close();
      ledger = null;
    }
  }

  /** Forgets the staged rows, once they are all in the ledger or dropped. */
  void forgetStaged() {
    release();
    if (!staged.isEmpty()) {
      staged = new HashMap<>();
    }
  }

  private int partition(RowId id, int ifUnknown) {
    Integer partition = staged.get(id);
    if (partition != null) {
      return partition;
    } else if (ledger == null) {
      ledger = store.snapshot();
    }
    return ledger.partitionOfKey(id.topic(), id.key()).orElse(ifUnknown);
  }

  /** Returns null for an update that leaves the ledger alone. */
  private static @Nullable RowId id(RowUpdate row) {
    String key = row.key();
    return key == null ? null : new RowId(row.partition().topic(), key);
  }
}
