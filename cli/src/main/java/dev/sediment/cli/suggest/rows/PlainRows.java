package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.connect.mapping.row.Debezium;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Values without an envelope: a row, a list of rows, or one scalar. */
final class PlainRows {
  private PlainRows() {}

  static RowSet of(TopicRows topic) {
    RowSet table = topic.newTable("");
    boolean scalars =
        topic.samples().stream().anyMatch(sample -> sample.value() != null)
            && topic.samples().stream().noneMatch(PlainRows::holdsObjects);
    for (Sample sample : topic.samples()) {
      Object value = sample.value();
      if (scalars && value != null) {
        table.add(sample.key(), Map.of("value", value));
      } else if (value instanceof List<?> list) {
        list.forEach(row -> table.add(null, row));
        table.keyBy(new RowSet.FieldKey());
        table.markBatched();
      } else if (!Debezium.isSkipped(sample.fields(), sample::key)) {
        table.add(sample.key(), value);
      }
    }
    if (scalars) {
      table.rule("row", "{'value': value}");
      table.findings().chose("The values are not objects, so each becomes the property \"value\".");
    } else if (!topic.value().equals("value")) {
      table.rule("row", topic.value());
      table.findings().chose("The rows are JSON inside text, as an outbox router sends them.");
    } else if (table.rows().stream().anyMatch(row -> row.containsKey("__deleted"))) {
      table.keyBy(new RowSet.RecordKey(true, "value"));
      table.markChangeLog();
      table.findings().chose("The rows are Debezium's, flattened: __deleted marks a delete.");
    } else {
      table.findings().chose("The values are rows, with no envelope.");
    }
    deletesByHeader(topic, table);
    return table;
  }

  private static boolean holdsObjects(Sample sample) {
    return sample.value() instanceof Map
        || (sample.value() instanceof List<?> list
            && list.stream().anyMatch(Map.class::isInstance));
  }

  private static void deletesByHeader(TopicRows topic, RowSet table) {
    for (String header : TypedEvents.KIND_FIELDS) {
      Set<String> kinds = topic.groupBy(sample -> sample.header(header)).keySet();
      TypedEvents.deleteOn(
          "headers" + Spelling.selectOptional(header) + ".orValue('')", kinds, table);
    }
  }
}
