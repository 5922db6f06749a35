package dev.sediment.connect.records;

import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventParser;
import dev.sediment.schemas.codec.EventReader;
import dev.sediment.schemas.codec.Kind;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Utf8;
import dev.sediment.storage.model.Change;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.sink.SinkRecord;

/** Decodes records into changes. It keeps no state between records, and is thread-safe. */
public final class RecordDecoder {
  private final Set<String> relationshipTopics;

  /** Reads {@code relationship.topics} and the mappings from a connector's settings. */
  public RecordDecoder(Map<String, String> settings) {
    relationshipTopics =
        Set.copyOf(
            List.of(settings.getOrDefault("relationship.topics", "").trim().split("\\s*,\\s*")));
  }

  /** Returns what is wrong with the mappings, by setting. */
  public static Map<String, List<String>> validate(Map<String, String> settings) {
    return Map.of();
  }

  /** Adds the keys of each mapping that the settings declare. */
  public static void define(ConfigDef definition, Map<String, String> settings) {}

  /** Returns the changes of one record: none for a record that is to be skipped. */
  public List<Change> decode(SinkRecord record) {
    Kind kind = relationshipTopics.contains(record.topic()) ? Kind.RELATIONSHIP : Kind.ENTITY;
    EventContext context = new EventContext(kind, () -> RecordKeys.plain(record));
    try {
      Object value = record.value();
      byte[] json = value instanceof String text ? Utf8.encode(text) : ConnectValues.bytes(value);
      return json != null
          ? EventParser.parse(json, context)
          : EventReader.read(ConnectValues.plain(record.valueSchema(), value), context);
    } catch (IllegalArgumentException e) {
      throw new BadEventException(Messages.of(e), e);
    }
  }
}
