package dev.sediment.cli.samples;

import dev.sediment.connect.mapping.Debezium;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.SchemaEnvelope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Makes records of samples, which are whole records or values alone. */
public final class SampleRecords {
  /** What dumps of a topic say about a record. {@code kcat -J} calls the value "payload". */
  private static final Set<String> RECORD_FIELDS =
      Set.of(
          "topic key value payload partition offset headers timestamp ts tstype broker".split(" "));

  private final Set<String> mappedTopics;
  private final @Nullable String defaultTopic;
  private final List<String> keyFields;

  /**
   * Says how to fill in what a sample lacks.
   *
   * @param keyFields the row's fields that make the key of a value alone; if none, its "id"
   */
  public SampleRecords(
      Set<String> mappedTopics, @Nullable String defaultTopic, List<String> keyFields) {
    this.mappedTopics = new TreeSet<>(mappedTopics);
    this.defaultTopic = defaultTopic;
    this.keyFields = List.copyOf(keyFields);
  }

  /** Returns the record that a sample, given as a plain value, stands for. */
  public SinkRecord record(@Nullable Object sample) {
    if (sample instanceof Map<?, ?> parts && isRecord(parts)) {
      Object value = parts.get(parts.containsKey("value") ? "value" : "payload");
      String topic = parts.get("topic") instanceof String named ? named : topic(object(value));
      return new SinkRecord(topic, 0, null, parts.get("key"), null, value, 0);
    }
    Map<?, ?> value = object(sample);
    return new SinkRecord(topic(value), 0, null, key(value), null, sample, 0);
  }

  private static boolean isRecord(Map<?, ?> sample) {
    return RECORD_FIELDS.containsAll(sample.keySet())
        && (sample.containsKey("value") || sample.containsKey("payload"))
        && (sample.containsKey("topic") || sample.containsKey("key"));
  }

  private static Map<?, ?> object(@Nullable Object value) {
    return SchemaEnvelope.unwrap(value) instanceof Map<?, ?> object ? object : Map.of();
  }

  private String topic(Map<?, ?> value) {
    if (defaultTopic != null) {
      return defaultTopic;
    } else if (mappedTopics.size() <= 1) {
      return mappedTopics.stream().findAny().orElse("");
    } else if (value.get("source") instanceof Map<?, ?> source) {
      // Debezium's own name for the topic of a table.
      Object schema = source.get(source.containsKey("schema") ? "schema" : "db");
      String topic = source.get("name") + "." + schema + "." + source.get("table");
      if (mappedTopics.contains(topic)) {
        return topic;
      }
    }
    throw new IllegalArgumentException(
        "the sample names no topic: pass --topic with one of " + mappedTopics);
  }

  private @Nullable Object key(Map<?, ?> value) {
    Object image =
        Debezium.isEnvelope(value)
            ? value.get("d".equals(value.get("op")) ? "before" : "after")
            : value;
    if (!(image instanceof Map<?, ?> row)) {
      return null;
    } else if (keyFields.isEmpty()) {
      return row.get("id") == null ? null : Map.of("id", row.get("id"));
    }
    Map<String, @Nullable Object> key = new LinkedHashMap<>();
    for (String field : keyFields) {
      if (!row.containsKey(field)) {
        throw new IllegalArgumentException("the row has no key field " + Messages.quote(field));
      }
      key.put(field, row.get(field));
    }
    return key;
  }
}
