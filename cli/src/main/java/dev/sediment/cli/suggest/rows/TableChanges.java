package dev.sediment.cli.suggest.rows;

import static dev.sediment.cli.suggest.rows.Spelling.isOneOf;
import static dev.sediment.cli.suggest.rows.Spelling.literal;
import static dev.sediment.cli.suggest.rows.Spelling.select;

import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.connect.mapping.row.Debezium;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The change logs of relational databases, unwrapped as the manual's recipes do it. */
final class TableChanges {
  private static final List<String> MAXWELL_TYPES =
      List.of("insert", "update", "delete", "bootstrap-insert");

  private TableChanges() {}

  static RowSet debezium(TopicRows topic) {
    RowSet table = topic.newTable("");
    table.markChangeLog();
    table.keyBy(new RowSet.RecordKey(true, "value.before"));
    for (Sample sample : topic.samples()) {
      if (Debezium.isEnvelope(sample.fields())) {
        table.add(sample.key(), sample.fields().get("after"));
      }
    }
    table.findings().chose("The envelope is Debezium's, which needs no settings.");
    if (topic.has("op", "t")) {
      table.rule("when", "value.op != 't'");
      doubtTruncate(table);
    }
    Set<String> sources =
        topic
            .groupBy(s -> s.fields().get("source") instanceof Map<?, ?> of ? of.get("table") : null)
            .keySet();
    if (sources.size() > 1) {
      table.findings().doubt("The tables " + sources + " share this topic, and are mapped as one.");
    }
    return table;
  }

  static List<RowSet> maxwell(TopicRows topic) {
    return eachTable(
        topic,
        (table, samples) -> {
          List<String> key = List.of();
          for (Sample sample : samples) {
            if (MAXWELL_TYPES.contains(String.valueOf(sample.fields().get("type")))) {
              table.add(null, sample.fields().get("data"));
              key = key.isEmpty() ? maxwellKey(sample) : key;
            }
          }
          table.rule("when", isOneOf("value.type", MAXWELL_TYPES) + " && " + isOf(samples));
          table.rule("row", "value.data");
          table.rule("delete.when", "value.type == 'delete'");
          table.keyBy(new RowSet.FieldKey(key, TableChanges::maxwellMoves));
        });
  }

  private static List<String> maxwellKey(Sample sample) {
    if (sample.key() instanceof Map<?, ?> key) {
      return key.keySet().stream()
          .map(String::valueOf)
          .filter(field -> field.startsWith("pk."))
          .map(field -> field.substring("pk.".length()))
          .toList();
    }
    return texts(sample.fields().get("primary_key_columns"));
  }

  private static Map<String, String> maxwellMoves(String key) {
    return Map.of(
        "row",
        "'old' in value && %s in value.old ? [value.old, value.data] : value.data"
            .formatted(literal(key)),
        "delete.when",
        "value.type == 'delete' || row%1$s != value.data%1$s".formatted(select(key)));
  }

  static List<RowSet> canal(TopicRows topic) {
    return eachTable(
        topic,
        (table, samples) -> {
          List<String> key = List.of();
          List<String> types = new ArrayList<>(List.of("INSERT", "UPDATE", "DELETE"));
          for (Sample sample : samples) {
            if (sample.fields().get("data") instanceof List<?> rows) {
              rows.forEach(row -> table.add(null, row));
              key = key.isEmpty() ? texts(sample.fields().get("pkNames")) : key;
            }
          }
          if (new TopicRows(topic.topic(), samples).has("type", "TRUNCATE")) {
            doubtTruncate(table);
          } else {
            types.add("TRUNCATE");
          }
          table.rule("when", isOneOf("value.type", types) + " && " + isOf(samples));
          table.rule("row", "value.data");
          table.rule("delete.when", "value.type == 'DELETE'");
          table.keyBy(new RowSet.FieldKey(key, TableChanges::canalMoves));
          table
              .findings()
              .doubt("Canal sends numbers as text. Convert one with property.NAME=int(row.NAME).");
        });
  }

  private static Map<String, String> canalMoves(String key) {
    return Map.of(
        "row",
        ("value.type != 'UPDATE' || !('old' in value) || value.old == null ? value.data"
                + " : value.old.filter(old, %1$s in old).map(old, {%1$s: old%2$s, '_moved': true})"
                + " + value.data")
            .formatted(literal(key), select(key)),
        "delete.when",
        "value.type == 'DELETE' || '_moved' in row");
  }

  static List<RowSet> goldenGate(TopicRows topic) {
    return eachTable(
        topic,
        (table, samples) -> {
          List<String> key = List.of();
          for (Sample sample : samples) {
            Map<?, ?> value = sample.fields();
            table.add(null, value.get("D".equals(value.get("op_type")) ? "before" : "after"));
            key = key.isEmpty() ? texts(value.get("primary_keys")) : key;
          }
          boolean truncated = new TopicRows(topic.topic(), samples).has("op_type", "T");
          if (truncated) {
            doubtTruncate(table);
          }
          table.rule("when", isOf(samples) + (truncated ? " && value.op_type != 'T'" : ""));
          table.rule("row", "value.op_type == 'D' ? value.before : value.after");
          table.rule("delete.when", "value.op_type == 'D'");
          table.keyBy(new RowSet.FieldKey(key, TableChanges::goldenGateMoves));
          table.markPatches();
        });
  }

  private static Map<String, String> goldenGateMoves(String key) {
    return Map.of(
        "row",
        ("value.op_type == 'D' ? value.before : value.op_type == 'U' && 'before' in value"
                + " && value.before != null && %1$s in value.before"
                + " && value.before%2$s != value.after%2$s"
                + " ? [value.before, value.after] : value.after")
            .formatted(literal(key), select(key)),
        "delete.when",
        "value.op_type == 'D' || row%1$s != value.after%1$s".formatted(select(key)));
  }

  static List<RowSet> cockroach(TopicRows topic) {
    RowSet table = topic.newTable("");
    table.markChangeLog();
    List<Sample> changes =
        topic.samples().stream().filter(sample -> sample.fields().containsKey("after")).toList();
    boolean keyed = changes.stream().allMatch(sample -> cockroachKey(sample.key()) != null);
    boolean inValue = changes.stream().allMatch(sample -> sample.fields().get("key") != null);
    for (Sample sample : changes) {
      Object key = keyed ? sample.key() : sample.fields().get("key");
      table.add(cockroachKey(key), sample.fields().get("after"));
    }
    table.rule("when", "'after' in value");
    table.rule("row", "value.after");
    table.keyBy(
        keyed || inValue
            ? new RowSet.EnvelopeKey(
                keyed ? "json(key)" : "value.key", "the changefeed's list of key values")
            : new RowSet.RecordKey(true, "value.before"));
    return List.of(table);
  }

  private static @Nullable List<?> cockroachKey(@Nullable Object key) {
    try {
      Object parsed = key instanceof String text ? JsonValues.read(Utf8.encode(text)) : key;
      return parsed instanceof List<?> values ? values : null;
    } catch (IllegalArgumentException notJson) {
      return null;
    }
  }

  static void doubtTruncate(RowSet table) {
    table
        .findings()
        .doubt(
            "The samples hold a truncate or a drop, which names no rows. The draft"
                + " ignores it in \"when\", so the graph keeps those rows. Remove that"
                + " condition to make a truncate a bad record.");
  }

  /** Fills in one set for each table that has rows. */
  private static List<RowSet> eachTable(TopicRows topic, BiConsumer<RowSet, List<Sample>> unwrap) {
    List<RowSet> tables = new ArrayList<>();
    topic
        .groupBy(sample -> sample.fields().get("table") instanceof String name ? name : "")
        .forEach(
            (name, samples) -> {
              RowSet table = topic.newTable(name);
              table.markChangeLog();
              unwrap.accept(table, samples);
              tables.add(table);
            });
    boolean anyRows = tables.stream().anyMatch(table -> !table.rows().isEmpty());
    tables.removeIf(table -> anyRows && table.rows().isEmpty());
    return tables;
  }

  /** Returns the condition that a record is of the same table as these. */
  private static String isOf(List<Sample> samples) {
    return samples.get(0).fields().get("table") instanceof String table
        ? "value.table == " + literal(table)
        : "!('table' in value)";
  }

  private static List<String> texts(@Nullable Object list) {
    return list instanceof List<?> items ? items.stream().map(String::valueOf).toList() : List.of();
  }
}
