package dev.sediment.connect.mapping;

import dev.sediment.connect.mapping.row.Formula;
import dev.sediment.connect.mapping.row.ListElement;
import dev.sediment.connect.mapping.row.MappedRecord;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.connect.mapping.row.RowKeys;
import dev.sediment.connect.mapping.row.RowVersions;
import dev.sediment.connect.mapping.row.YieldLimit;
import dev.sediment.connect.mapping.watch.FieldWatch;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.RowVersion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts a row to a {@link RowUpdate}, for a {@code view} or {@code append} mapping. The update
 * has the row's key, its version and everything that it now yields. The store works out the
 * difference from the previous row.
 */
final class UpdateMaker {
  private final String name;
  private final boolean appends;
  private final @Nullable Formula each;
  private final @Nullable Formula version;
  private final ContributionMaker contributions;
  private final FieldWatch fields;

  UpdateMaker(MappingDefinition mapping, FieldWatch fields) {
    name = mapping.name();
    appends = mapping.mode() == Mode.APPEND;
    each = mapping.rules().get(MappingKey.EACH);
    version = mapping.rules().get(MappingKey.VERSION);
    contributions = new ContributionMaker(mapping);
    this.fields = fields;
  }

  /** Returns null if the store has nothing to do. */
  @Nullable RowUpdate of(MappedRecord record, Row row, YieldLimit limit) {
    String key = appends && version == null ? null : RowKeys.of(name, row);
    RowVersion rowVersion = version == null ? null : RowVersions.of(version, row);
    List<Contribution> yields = row.isDeleted() ? List.of() : yields(record, row, limit);
    boolean replaces = !appends && yields != null;
    if (!replaces && rowVersion == null && (yields == null || yields.isEmpty())) {
      return null;
    }
    RowUpdate update =
        new RowUpdate(
            name,
            record.partition(),
            key,
            rowVersion,
            replaces ? RowUpdate.Effect.REPLACE : RowUpdate.Effect.APPEND,
            yields == null ? List.of() : yields);
    limit.add(update);
    return update;
  }

  /** Returns null if they depend on a value that the database did not send. */
  private @Nullable List<Contribution> yields(MappedRecord record, Row row, YieldLimit limit) {
    if (row.shape() == Row.Shape.UNCHANGED) {
      return null;
    }
    List<Row> rows = each == null ? List.of(row) : ListElement.expand(row, each, limit);
    if (rows == null) {
      return null;
    }
    fields.observe(record, rows);
    List<Contribution> yields = new ArrayList<>(rows.size());
    for (int i = 0; i < rows.size(); i++) {
      int before = yields.size();
      if (!contributions.addTo(yields, rows.get(i)) && !appends) {
        return null;
      } else if (yields.size() > before) {
        limit.add(yields.get(before));
      }
    }
    return yields;
  }
}
