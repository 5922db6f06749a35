package dev.sediment.cli.samples;

import dev.sediment.connect.mapping.MappedTopics;
import dev.sediment.connect.mapping.row.Debezium;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.SchemaEnvelope;
import dev.sediment.schemas.codec.TimeFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Makes records of samples, which are whole records or values alone. */
public final class SampleRecords {
  /** What dumps of a topic say about a record. {@code kcat -J} calls the value "payload". */
  private static final Set<String> RECORD_FIELDS =
      Set.of(
          "topic key value payload partition offset headers timestamp ts tstype broker".split(" "));

  private final MappedTopics mappedTopics;
  private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();
  private final @Nullable String defaultTopic;
  private final List<String> keyFields;
  private @Nullable String fileTopic;

  /**
   * Says how to fill in what a sample lacks.
   *
   * @param keyFields the row's fields that make the key of a value alone; if none, its "id"
   */
  public SampleRecords(
      MappedTopics mappedTopics, @Nullable String defaultTopic, List<String> keyFields) {
    this.mappedTopics = mappedTopics;
    this.defaultTopic = defaultTopic;
    this.keyFields = List.copyOf(keyFields);
  }

  /** Hears from which file the next samples come. Its name may be that of their topic. */
  public void beginFile(String file) {
    fileTopic = SampleTopics.ifMapped(file, mappedTopics);
  }

  /** Returns the record that a sample, given as a plain value, stands for. */
  public SinkRecord record(@Nullable Object sample) {
    if (sample instanceof Map<?, ?> parts && isRecord(parts)) {
      Object value = parts.get(parts.containsKey("value") ? "value" : "payload");
      String topic = parts.get("topic") instanceof String named ? named : topic(object(value));
      return record(topic, parts.get("key"), value, parts);
    }
    Map<?, ?> value = object(sample);
    return record(topic(value), key(value), sample, Map.of());
  }

  /** Returns a note for each mapped topic that had no sample, while one spelt much like it had. */
  public List<String> misspeltTopics() {
    Set<String> sampled = new TreeSet<>();
    nextOffsets.keySet().forEach(partition -> sampled.add(partition.topic()));
    List<String> notes = new ArrayList<>();
    for (String mapped : mappedTopics.names()) {
      for (String other : sampled) {
        if (!sampled.contains(mapped) && letters(mapped).equals(letters(other))) {
          notes.add(
              "No sample has the mapped topic %s, but some have the similar topic %s."
                  .formatted(Messages.quote(mapped), Messages.quote(other)));
        }
      }
    }
    return notes;
  }

  private static String letters(String topic) {
    return topic.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** A sample without an offset follows the one before it in its partition. */
  private SinkRecord record(
      String topic, @Nullable Object key, @Nullable Object value, Map<?, ?> parts) {
    SampleOrigin origin = new SampleOrigin(parts);
    TopicPartition partition = new TopicPartition(topic, origin.partition());
    long offset = origin.offset(nextOffsets.getOrDefault(partition, 0L));
    nextOffsets.put(partition, offset + 1);
    Long timestamp = origin.timestamp();
    return new SinkRecord(
        topic,
        partition.partition(),
        null,
        key,
        null,
        value,
        offset,
        timestamp,
        timestamp == null ? TimestampType.NO_TIMESTAMP_TYPE : TimestampType.CREATE_TIME,
        origin.headers());
  }

  /** Returns whether a sample is a whole record, and not a value alone. */
  public static boolean isRecord(Map<?, ?> sample) {
    return RECORD_FIELDS.containsAll(sample.keySet())
        && (sample.containsKey("value") || sample.containsKey("payload"))
        && (sample.containsKey("topic") || sample.containsKey("key"));
  }

  private static Map<?, ?> object(@Nullable Object value) {
    return SchemaEnvelope.unwrap(value, TimeFormat.ISO) instanceof Map<?, ?> object
        ? object
        : Map.of();
  }

  private String topic(Map<?, ?> value) {
    if (defaultTopic != null) {
      return defaultTopic;
    } else if (mappedTopics.names().size() <= 1 && !mappedTopics.hasPatterns()) {
      return mappedTopics.names().stream().findAny().orElse("");
    } else if (value.get("source") instanceof Map<?, ?> source) {
      // Debezium's own name for the topic of a table.
      Object schema = source.get(source.containsKey("schema") ? "schema" : "db");
      String topic = source.get("name") + "." + schema + "." + source.get("table");
      if (mappedTopics.of(topic) != null) {
        return topic;
      }
    }
    if (fileTopic != null) {
      return fileTopic;
    }
    if (value.get("topic") instanceof String && value.containsKey("value")) {
      for (Object field : value.keySet()) {
        if (!RECORD_FIELDS.contains(field)) {
          throw new IllegalArgumentException(
              "a record has no field "
                  + Messages.quote(String.valueOf(field))
                  + ": remove it, or pass --topic if the sample is a value alone");
        }
      }
    }
    throw new IllegalArgumentException(
        "the sample names no topic: pass --topic"
            + (mappedTopics.hasPatterns()
                ? ""
                : " with one of " + new TreeSet<>(mappedTopics.names())));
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
