package dev.sediment.connect.mapping;

import dev.sediment.connect.mapping.Decoded.Verdict;
import dev.sediment.connect.mapping.row.Formula;
import dev.sediment.connect.mapping.row.MappedRecord;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.connect.mapping.row.RowFinder;
import dev.sediment.connect.mapping.template.FieldPath;
import dev.sediment.connect.mapping.template.Template;
import dev.sediment.connect.mapping.watch.EnvelopeWatch;
import dev.sediment.connect.mapping.watch.FieldWatch;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Warning;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs one mapping: extracts a record's rows, checks them for misspelt fields and known envelopes,
 * and converts each row to its output.
 */
final class Mapping {
  private final MappingDefinition definition;
  private final ChangeMaker changes;
  private final FieldWatch fields;
  private final Verdict used;
  private final Verdict ignored;
  private final Verdict empty;

  /** Null if the mapping is direct. */
  private final @Nullable UpdateMaker updates;

  /** Null if the mapping says where its row is. */
  private final @Nullable EnvelopeWatch envelopes;

  /** Null if the mapping has no expression. */
  private final @Nullable RowFinder finder;

  Mapping(MappingDefinition definition) {
    this.definition = definition;
    changes = new ChangeMaker(definition);
    fields = fieldWatch(definition, changes);
    updates = definition.mode() == Mode.DIRECT ? null : new UpdateMaker(definition, fields);
    used = new Verdict(definition.name(), Verdict.Kind.USED);
    ignored = new Verdict(definition.name(), Verdict.Kind.IGNORED);
    empty = new Verdict(definition.name(), Verdict.Kind.EMPTY);
    Map<MappingKey, Formula> rules = definition.rules();
    envelopes = rules.containsKey(MappingKey.ROW) ? null : envelopeWatch(definition);
    finder =
        definition.formulas().isEmpty()
            ? null
            : new RowFinder(
                new RowFinder.Rules(
                    rules.get(MappingKey.WHEN),
                    rules.get(MappingKey.ROW),
                    rules.get(MappingKey.KEY),
                    rules.get(MappingKey.DELETE_WHEN)),
                updates != null,
                definition.placeholder(),
                fields);
  }

  MappingDefinition definition() {
    return definition;
  }

  boolean hasExpressions() {
    return finder != null;
  }

  /** Returns a record's rows in their places, with null for each one that is ignored. */
  List<? extends @Nullable Row> rows(MappedRecord record) {
    if (envelopes != null) {
      envelopes.observe(record.value());
    }
    List<? extends @Nullable Row> rows = finder == null ? record.rows() : find(finder, record);
    if (updates == null) {
      fields.observe(record, rows);
    }
    return rows;
  }

  /** Adds what a row gives to the output, and returns whether there was anything. */
  boolean apply(MappedRecord record, Row row, RecordOutput output) {
    try {
      if (updates == null) {
        return output.add(changes.of(row));
      }
      return !ignores(row) && output.add(updates.of(record, row, output.limit()));
    } catch (IllegalArgumentException e) {
      throw named(e);
    }
  }

  Verdict used() {
    return used;
  }

  /** Returns the verdict on a record whose rows gave nothing. */
  Verdict unused(List<? extends @Nullable Row> rows) {
    for (int i = 0; i < rows.size(); i++) {
      if (ignores(rows.get(i))) {
        return ignored;
      }
    }
    return empty;
  }

  private boolean ignores(@Nullable Row row) {
    return row == null || (row.isDeleted() && definition.mode() == Mode.APPEND);
  }

  List<Warning> warnings(boolean inputHasEnded) {
    List<Warning> warnings = new ArrayList<>();
    if (envelopes != null) {
      envelopes.warning().ifPresent(warnings::add);
    }
    warnings.addAll(fields.warnings(inputHasEnded));
    return warnings;
  }

  private List<@Nullable Row> find(RowFinder rows, MappedRecord record) {
    try {
      return rows.rows(record);
    } catch (IllegalArgumentException e) {
      throw named(e);
    }
  }

  private IllegalArgumentException named(IllegalArgumentException cause) {
    return new IllegalArgumentException(
        "mapping \"" + definition.name() + "\": " + Messages.of(cause), cause);
  }

  private static FieldWatch fieldWatch(MappingDefinition mapping, ChangeMaker changes) {
    FieldWatch watch = new FieldWatch(mapping.topics().describe(), mapping.placeholder());
    for (MappingKey key : MappingKey.values()) {
      for (FieldPath path : new LinkedHashSet<>(mapping.paths(key))) {
        watch.watch(key.setting(mapping.name()), path, row -> changes.reads(key, row));
      }
    }
    for (Formula formula : mapping.formulas()) {
      watch.watch(MappingKey.setting(mapping.name(), formula.place()), formula.expression());
    }
    return watch;
  }

  private static EnvelopeWatch envelopeWatch(MappingDefinition mapping) {
    Set<String> names = new HashSet<>();
    for (MappingKey key : MappingKey.values()) {
      mapping.paths(key).forEach(path -> names.add(path.firstName()));
    }
    for (Formula formula : mapping.formulas()) {
      formula.expression().fields().forEach(field -> names.add(field.name()));
    }
    Template op = mapping.templates().get(MappingKey.OP);
    boolean deletes =
        mapping.rules().containsKey(MappingKey.DELETE_WHEN)
            || (op != null && op.constant().map("delete"::equalsIgnoreCase).orElse(true));
    return new EnvelopeWatch(mapping.name(), mapping.topics().describe(), deletes, names);
  }
}
