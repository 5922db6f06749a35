package dev.sediment.connect.avro;

import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** How a schema's subject is named. Confluent's class names select one. */
enum SubjectStrategy {
  TOPIC,
  RECORD,
  TOPIC_RECORD;

  static SubjectStrategy parse(String setting, @Nullable Object value) {
    String className = String.valueOf(value);
    return switch (className.substring(className.lastIndexOf('.') + 1)) {
      case "TopicNameStrategy" -> TOPIC;
      case "RecordNameStrategy" -> RECORD;
      case "TopicRecordNameStrategy" -> TOPIC_RECORD;
      default ->
          throw new ConfigException(
              setting,
              className,
              "must be TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy");
    };
  }

  /** The part is "key" or "value". */
  String subject(String topic, String part, String recordName) {
    return switch (this) {
      case TOPIC -> topic + "-" + part;
      case RECORD -> recordName;
      case TOPIC_RECORD -> topic + "-" + recordName;
    };
  }
}
