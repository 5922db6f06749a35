package dev.sediment.cli.suggest;

import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.tables.SampledTable;
import dev.sediment.cli.suggest.tables.TableKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The settings that say which rows a table has. Every mapping of the table repeats them. */
final class RowRules {
  private static final List<String> ORDER = List.of("when", "row", "key", "delete.when", "version");

  private RowRules() {}

  static Map<String, String> of(SampledTable table, TableKey key) {
    RowSet rows = table.rows();
    Map<String, String> rules = new HashMap<>(rows.rules());
    if (key.expression() != null) {
      rules.put("key", key.expression());
    }
    if (rows.keyRule() instanceof RowSet.FieldKey rule && rows.isChangeLog()) {
      SampledField sole = key.soleField();
      if (sole != null) {
        rules.putAll(rule.rulesForKey().apply(sole.path().get(0)));
      } else {
        table
            .findings()
            .doubt("An update that changes a part of the key leaves the old row behind.");
      }
    }
    for (SampledField field : table.fields()) {
      if (field.path().size() == 1 && field.root() == SampledField.Root.ROW) {
        softDelete(table, field, rules);
        version(table, key, field, rules);
      }
    }
    Map<String, String> ordered = new LinkedHashMap<>(Map.of("topic", rows.topic()));
    ORDER.stream().filter(rules::containsKey).forEach(rule -> ordered.put(rule, rules.get(rule)));
    return ordered;
  }

  private static void softDelete(
      SampledTable table, SampledField field, Map<String, String> rules) {
    List<?> values = table.rows().rows().stream().map(field::valueIn).toList();
    String name = field.name().toString();
    String deleted;
    if (name.matches("deleted_(at|on|time|date)")
        && field.isScalar()
        && values.stream().anyMatch(Objects::isNull)) {
      deleted = field.orElse("null") + " != null";
    } else if (name.matches("(is_)?deleted")
        && values.stream().anyMatch(Boolean.class::isInstance)) {
      deleted = field.orElse("false") + " == true";
    } else {
      return;
    }
    rules.merge("delete.when", deleted, (own, soft) -> own + " || " + soft);
    table.findings().chose("A row counts as deleted once " + field + " is set.");
  }

  /** A version makes every mapping a view, so it is set only where the samples need it. */
  private static void version(
      SampledTable table, TableKey key, SampledField field, Map<String, String> rules) {
    if (!field.name().toString().matches("(row_)?(version|rev|revision)")
        || !field.isComplete()
        || !field.holdsIntegers()
        || table.rows().isPatches()
        || table.rows().isChangeLog()) {
      return;
    }
    Map<String, Long> newest = new HashMap<>();
    for (int i = 0; i < key.texts().size(); i++) {
      long version =
          Long.parseLong(
              String.valueOf(SampledField.idText(field.valueIn(table.rows().rows().get(i)))));
      if (newest.merge(key.texts().get(i), version, Math::max) > version) {
        rules.put("version", "int(" + field.from("row") + ")");
        table.findings().chose("Rows come out of order, so " + field + " is their version.");
        return;
      }
    }
  }
}
