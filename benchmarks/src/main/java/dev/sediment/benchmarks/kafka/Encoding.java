package dev.sediment.benchmarks.kafka;

import dev.sediment.schemas.EventJson;
import dev.sediment.storage.model.Change;
import java.util.Map;
import java.util.function.Function;

/**
 * How events travel through Kafka.
 *
 * @param name what the table calls it
 * @param encoder makes a record's value; encodings that share one can share their topics
 * @param converters the connector settings that read it
 */
record Encoding(String name, Function<Change, byte[]> encoder, Map<String, String> converters) {
  /** The shipped default. */
  static final Encoding JSON_BYTES = new Encoding("JSON bytes", EventJson::toEvent, Map.of());

  private static final String TEXT_KEYS = "org.apache.kafka.connect.storage.StringConverter";

  static final Encoding JSON_CONVERTER =
      new Encoding(
          "`JsonConverter`",
          JSON_BYTES.encoder(),
          Map.of(
              "key.converter", TEXT_KEYS,
              "value.converter", "org.apache.kafka.connect.json.JsonConverter",
              "value.converter.schemas.enable", "false"));

  static Encoding avro(AvroEvents events) {
    return new Encoding(
        "Avro",
        events::encode,
        Map.of(
            "key.converter",
            TEXT_KEYS,
            "value.converter",
            "dev.sediment.connect.avro.AvroConverter",
            "value.converter.schema.registry.url",
            events.registryUrl()));
  }
}
