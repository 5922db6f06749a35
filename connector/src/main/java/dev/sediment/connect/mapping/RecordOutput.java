package dev.sediment.connect.mapping;

import dev.sediment.connect.mapping.Decoded.Verdict;
import dev.sediment.connect.mapping.row.YieldLimit;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.RowUpdate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the output of all mappings for one record. */
final class RecordOutput {
  private final List<Change> changes = new ArrayList<>();
  private final List<RowUpdate> rows = new ArrayList<>();
  private final YieldLimit limit;

  RecordOutput(YieldLimit limit) {
    this.limit = limit;
  }

  YieldLimit limit() {
    return limit;
  }

  boolean add(@Nullable Change change) {
    if (change == null) {
      return false;
    }
    limit.add(change);
    return changes.add(change);
  }

  boolean add(@Nullable RowUpdate update) {
    return update != null && rows.add(update);
  }

  Decoded with(List<Verdict> verdicts) {
    return new Decoded(changes, rows, verdicts, limit.bytes());
  }
}
