package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The changes of MongoDB, whose documents and ids are extended JSON. */
final class MongoChanges {
  private static final String REASON = "the document's _id";

  private MongoChanges() {}

  static List<RowSet> debezium(TopicRows topic) {
    RowSet table = topic.newTable("");
    table.markChangeLog();
    for (Sample sample : topic.samples()) {
      if (sample.fields().get("after") instanceof String text) {
        addDocument(table, JsonValues.read(Utf8.encode(text)));
      }
    }
    table.rule("row", "json(value.after)");
    boolean keyed =
        topic.samples().stream()
            .filter(sample -> sample.fields().containsKey("after"))
            .allMatch(sample -> sample.key() instanceof Map<?, ?> key && key.containsKey("id"));
    keyBy(table, keyed ? "json(key.id)" : "json(row == null ? value.before : row)._id");
    return List.of(table);
  }

  static List<RowSet> changeStream(TopicRows topic) {
    Map<String, List<Sample>> collections = topic.groupBy(MongoChanges::collection);
    if (collections.size() <= 1) {
      String name = collections.keySet().stream().findAny().orElse("");
      return List.of(changeStream(topic, name, ""));
    }
    List<RowSet> tables = new ArrayList<>();
    collections.forEach(
        (name, samples) ->
            tables.add(
                changeStream(
                    new TopicRows(topic.topic(), samples),
                    name,
                    " && " + topic.value() + ".ns.coll == " + Spelling.literal(name))));
    return tables;
  }

  private static RowSet changeStream(TopicRows topic, String collection, String filter) {
    RowSet table = topic.newTable(collection);
    table.markChangeLog();
    topic.samples().forEach(sample -> addDocument(table, sample.fields().get("fullDocument")));
    List<String> types = new ArrayList<>(List.of("insert", "update", "replace", "delete", "drop"));
    if (topic.has("operationType", "drop")) {
      types.remove("drop");
      TableChanges.doubtTruncate(table);
    }
    if (topic.samples().stream().anyMatch(MongoChanges::isBareUpdate)) {
      types.remove("update");
      table
          .findings()
          .doubt(
              "Updates come without their documents, so the draft ignores them. Give the source"
                  + " change.stream.full.document=updateLookup, and add 'update' to \"when\".");
    }
    String value = topic.value();
    table.rule("when", Spelling.isOneOf(value + ".operationType", types) + filter);
    table.rule("row", "%1$s.operationType == 'delete' ? null : %1$s.fullDocument".formatted(value));
    keyBy(table, value + ".documentKey._id");
    return table;
  }

  private static boolean isBareUpdate(Sample sample) {
    return "update".equals(sample.fields().get("operationType"))
        && !sample.fields().containsKey("fullDocument");
  }

  private static @Nullable Object collection(Sample sample) {
    return sample.fields().get("ns") instanceof Map<?, ?> namespace ? namespace.get("coll") : null;
  }

  private static void addDocument(RowSet table, @Nullable Object document) {
    if (document instanceof Map<?, ?> fields) {
      Object id = fields.get("_id");
      String wrapper = wrapper(id);
      table.add(wrapper != null && id instanceof Map<?, ?> inner ? inner.get(wrapper) : id, fields);
    }
  }

  /** An id that is an object of one field, as an ObjectId is, is spelt as that field's value. */
  private static void keyBy(RowSet table, String id) {
    List<String> wrappers =
        table.rows().stream()
            .map(row -> Objects.requireNonNullElse(wrapper(row.get("_id")), ""))
            .distinct()
            .toList();
    boolean wrapped = wrappers.size() == 1 && !wrappers.get(0).isEmpty();
    table.keyBy(
        new RowSet.EnvelopeKey(wrapped ? id + Spelling.select(wrappers.get(0)) : id, REASON));
  }

  private static @Nullable String wrapper(@Nullable Object value) {
    return value instanceof Map<?, ?> object
            && object.size() == 1
            && object.keySet().iterator().next() instanceof String name
            && name.startsWith("$")
        ? name
        : null;
  }
}
