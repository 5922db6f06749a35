package dev.sediment.connect.mapping.watch;

import dev.sediment.schemas.codec.JsonValues;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The formats that the manual has a recipe for, and how to recognise their records. */
public enum Envelope {
  MAXWELL("Maxwell"),
  CANAL("Canal"),
  GOLDENGATE("GoldenGate"),
  DEBEZIUM_MONGODB("Debezium for MongoDB"),
  CHANGE_STREAM("MongoDB change streams"),
  COCKROACHDB("CockroachDB"),
  CUD("Neo4j CUD"),
  OUTBOX("Outbox router", "payload"),
  CLOUDEVENTS("CloudEvents", "data", "data_base64"),
  OPENLINEAGE("OpenLineage", "job", "run", "dataset", "inputs", "outputs");

  private static final Set<String> COCKROACH_FIELDS =
      Set.of("after", "before", "key", "topic", "updated", "mvcc_timestamp");

  private final String recipe;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> content;

  /** Only formats without deletes name the fields of their content. */
  Envelope(String recipe, String... content) {
    this.recipe = recipe;
    this.content = List.of(content);
  }

  /** Returns the recipe's heading in the manual. */
  public String recipe() {
    return recipe;
  }

  /** Returns whether a mapping without {@code row} still deals with this format. */
  boolean isUnwrappedBy(boolean deletes, Set<String> fields) {
    return content.isEmpty() ? deletes : content.stream().anyMatch(fields::contains);
  }

  /** Returns the format of a record's plain value, if it has one of these. */
  public static @Nullable Envelope of(@Nullable Object value) {
    if (!(value instanceof Map<?, ?> record)) {
      return value instanceof String text && JsonValues.beginsLikeJson(text) ? OUTBOX : null;
    }
    for (Envelope envelope : values()) {
      if (envelope.fits(record)) {
        return envelope;
      }
    }
    return null;
  }

  private boolean fits(Map<?, ?> value) {
    return switch (this) {
      case MAXWELL -> has(value, "database", "table", "type") && value.get("data") instanceof Map;
      case CANAL -> has(value, "isDdl", "type", "data");
      case GOLDENGATE -> has(value, "op_type", "after") || has(value, "op_type", "before");
      case DEBEZIUM_MONGODB ->
          value.get("source") instanceof Map<?, ?> source
              && "mongodb".equals(source.get("connector"))
              && value.get("after") instanceof String;
      case CHANGE_STREAM -> has(value, "operationType", "documentKey");
      case COCKROACHDB ->
          value.get("after") instanceof Map && COCKROACH_FIELDS.containsAll(value.keySet());
      case CUD -> has(value, "type", "op", "labels") || has(value, "type", "op", "rel_type");
      case OUTBOX ->
          has(
              value.get("after") instanceof Map<?, ?> after ? after : value,
              "aggregatetype",
              "aggregateid",
              "payload");
      case CLOUDEVENTS ->
          has(value, "specversion", "source", "type")
              && content.stream().anyMatch(value::containsKey);
      case OPENLINEAGE ->
          has(value, "eventTime", "producer") && content.stream().anyMatch(value::containsKey);
    };
  }

  private static boolean has(Map<?, ?> value, String... fields) {
    return value.keySet().containsAll(List.of(fields));
  }
}
