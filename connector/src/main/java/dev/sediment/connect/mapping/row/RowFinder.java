package dev.sediment.connect.mapping.row;

import dev.sediment.connect.expression.Expression;
import dev.sediment.connect.expression.Inputs;
import dev.sediment.connect.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Extracts a record's rows by evaluating {@code when}, {@code row}, {@code key} and {@code
 * delete.when}. Only mappings that have expressions use it.
 */
public final class RowFinder {
  /** The settings that say which rows a record has. Each is null if it is not set. */
  public record Rules(
      @Nullable Formula when,
      @Nullable Formula row,
      @Nullable Formula key,
      @Nullable Formula deleteWhen) {}

  private static final List<@Nullable Row> IGNORED = Collections.singletonList(null);

  private final Rules rules;
  private final boolean remembersRows;
  private final Placeholder placeholder;
  private final FieldListener listener;
  private final boolean keyReadsRow;
  private final boolean whenReadsRow;

  /**
   * Sets up the search.
   *
   * @param remembersRows whether a row can be left as it was when a rule reads a placeholder
   */
  public RowFinder(
      Rules rules, boolean remembersRows, Placeholder placeholder, FieldListener listener) {
    this.rules = rules;
    this.remembersRows = remembersRows;
    this.placeholder = placeholder;
    this.listener = listener;
    keyReadsRow = mentions(rules.key(), Variable.ROW);
    whenReadsRow =
        mentions(rules.when(), Variable.ROW)
            || (keyReadsRow && mentions(rules.when(), Variable.KEY));
  }

  /** Returns a record's rows in their places, with null for each one that the mapping ignores. */
  public List<@Nullable Row> rows(MappedRecord record) {
    Object value = record.value();
    if (value instanceof Map<?, ?> object && Debezium.isSkipped(object, record.key())) {
      return List.of();
    } else if (value == null || (value instanceof Map<?, ?> object && Debezium.isDelete(object))) {
      return List.of(deleted(record, record.key()));
    }
    try {
      return presentRows(record);
    } catch (UnsentValueException e) {
      if (!remembersRows) {
        throw e;
      }
      return Collections.singletonList(unchanged(record));
    }
  }

  private List<@Nullable Row> presentRows(MappedRecord record) {
    Formula when = rules.when();
    if (when != null && !whenReadsRow && !when.holds(beforeRows(record, () -> null))) {
      return IGNORED;
    }
    List<Row> found;
    try {
      found = rules.row() == null ? record.rows() : computedRows(rules.row(), record);
    } catch (IllegalArgumentException e) {
      if (ignoresEveryRow(record)) {
        return IGNORED;
      }
      throw e;
    }
    YieldLimit.checkCount(found.size());
    record.scope().chargeRows(found.size());
    List<@Nullable Row> rows = new ArrayList<>(found.size());
    for (Row row : found) {
      if (!row.isDeleted()) {
        rows.add(present(record, row, found.size() == 1));
      } else {
        rows.add(ignoresEveryRow(record) ? null : deleted(record, row.key()));
      }
    }
    return Collections.unmodifiableList(rows);
  }

  private List<Row> computedRows(Formula formula, MappedRecord record) {
    Object usual = record.value();
    Row.Shape shape = record.shape();
    if (usual instanceof Map<?, ?> envelope && Debezium.isEnvelope(envelope)) {
      Debezium.refuseTruncate(envelope);
      usual = envelope.get("after");
      shape = Row.Shape.COMPLETE;
    }
    Object row = usual;
    Object result = formula.rows(beforeRows(record, () -> row));
    if (result == null) {
      return List.of(Row.deleted(record.key()));
    }
    List<?> items = result instanceof List<?> list ? list : Collections.singletonList(result);
    YieldLimit.checkCount(items.size());
    List<Row> rows = new ArrayList<>(items.size());
    for (Object item : items) {
      rows.add(
          new Row(
              MappedRecord.columns(item),
              items.size() == 1 ? record.key() : MappedRecord.SHARED_KEY,
              formula.expression().makesObjects() ? Row.Shape.SPARSE : shape));
    }
    return rows;
  }

  /** Asks a {@code when} that reads the row, of a record that has none: is it false regardless? */
  private boolean ignoresEveryRow(MappedRecord record) {
    Formula when = rules.when();
    if (when == null || !whenReadsRow) {
      return false;
    }
    Supplier<@Nullable Object> unknown = () -> Expression.UNAVAILABLE;
    Inputs inputs = inputs(record, unknown, keyReadsRow ? unknown : recordKey(record));
    try {
      return Boolean.FALSE.equals(when.evaluate(inputs));
    } catch (IllegalArgumentException undecided) {
      return false;
    }
  }

  private @Nullable Row present(MappedRecord record, Row row, boolean alone) {
    Formula formula = rules.key();
    Supplier<@Nullable Object> key =
        formula != null && (alone || keyReadsRow)
            ? new ComputedKey(() -> formula.require(inputs(record, row::columns, record.key())))
            : row.key();
    Inputs inputs = inputs(record, row::columns, key);
    try {
      return judge(record, row, key, inputs);
    } catch (UnsentValueException e) {
      if (!remembersRows) {
        throw e;
      }
      return new Row(row.columns(), key, Row.Shape.UNCHANGED, inputs);
    }
  }

  private @Nullable Row judge(
      MappedRecord record, Row row, Supplier<@Nullable Object> key, Inputs inputs) {
    if (rules.when() != null && whenReadsRow && !rules.when().holds(inputs)) {
      return null;
    } else if (rules.deleteWhen() != null && rules.deleteWhen().isTrue(inputs)) {
      Map<?, ?> columns = overKey(row.columns(), key);
      return new Row(columns, key, Row.Shape.MARKED, unwatched(record, () -> columns, key));
    }
    return new Row(row.columns(), key, row.shape(), inputs);
  }

  /** Stands for the row of a record whose {@code when} or {@code row} has read a placeholder. */
  private Row unchanged(MappedRecord record) {
    List<Row> usual = rules.row() == null ? record.rows() : List.of();
    Object row = usual.size() == 1 ? usual.get(0).columns() : Expression.UNAVAILABLE;
    Formula formula = rules.key();
    Supplier<@Nullable Object> key =
        formula == null
            ? record.key()
            : new ComputedKey(() -> formula.require(unwatched(record, () -> row, record.key())));
    return new Row(Map.of(), key, Row.Shape.UNCHANGED, unwatched(record, () -> row, key));
  }

  /** As in a template, the fields of a deleted row are those of its key. */
  private Row deleted(MappedRecord record, Supplier<@Nullable Object> recordKey) {
    Formula formula = rules.key();
    Supplier<@Nullable Object> key =
        formula == null ? recordKey : new ComputedKey(() -> keyOfDelete(formula, record));
    return new Row(Map.of(), key, Row.Shape.DELETED, unwatched(record, () -> fields(key), key));
  }

  /** The row is null. If the expression needs one, the fields of the record's key stand in. */
  private @Nullable Object keyOfDelete(Formula formula, MappedRecord record) {
    try {
      return formula.require(unwatched(record, () -> null, record.key()));
    } catch (IllegalArgumentException e) {
      if (!keyReadsRow || fields(record.key()) == null) {
        throw new IllegalArgumentException(
            e.getMessage() + " (the record is a delete, which has no row)", e);
      }
      return formula.require(unwatched(record, record.key(), record.key()));
    }
  }

  /** A row that says that it is deleted may leave its id to the key. */
  private static Map<?, ?> overKey(Map<?, ?> columns, Supplier<@Nullable Object> key) {
    Map<?, ?> keyFields;
    try {
      keyFields = fields(key);
    } catch (IllegalArgumentException reportedIfTheIdNeedsIt) {
      return columns;
    }
    if (keyFields == null) {
      return columns;
    }
    Map<Object, @Nullable Object> both = new HashMap<>(columns);
    keyFields.forEach(both::putIfAbsent);
    return both;
  }

  private static @Nullable Map<?, ?> fields(Supplier<@Nullable Object> key) {
    return key.get() instanceof Map<?, ?> fields ? fields : null;
  }

  private Inputs beforeRows(MappedRecord record, Supplier<@Nullable Object> row) {
    return inputs(record, row, recordKey(record));
  }

  /** Returns the key as far as it can be known without a row. */
  private Supplier<@Nullable Object> recordKey(MappedRecord record) {
    Formula formula = rules.key();
    return formula == null || keyReadsRow
        ? record.key()
        : new ComputedKey(() -> formula.require(inputs(record, () -> null, record.key())));
  }

  private Inputs inputs(
      MappedRecord record, Supplier<@Nullable Object> row, Supplier<@Nullable Object> key) {
    return new RowInputs(record, row, key, placeholder, listener);
  }

  private Inputs unwatched(
      MappedRecord record, Supplier<@Nullable Object> row, Supplier<@Nullable Object> key) {
    return new RowInputs(record, row, key, placeholder, null);
  }

  private static boolean mentions(@Nullable Formula formula, Variable variable) {
    return formula != null && formula.expression().mentions(variable);
  }
}
