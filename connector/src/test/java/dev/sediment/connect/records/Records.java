package dev.sediment.connect.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.EventDecoder;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.sink.SinkRecord;

/** Records on topic "t", and the events that they give. JSON is written with ' for ". */
public final class Records {
  /** The ways in which a converter hands over the same JSON. */
  public enum Form {
    BYTES,
    TEXT,
    MAP,
    /** A Struct where the JSON has a schema, else a map. */
    STRUCT;

    public SchemaAndValue convert(String json) {
      if (json == null) {
        return SchemaAndValue.NULL;
      }
      String text = json.contains("\"") ? json : json.replace('\'', '"');
      if (this == BYTES || this == TEXT) {
        return new SchemaAndValue(null, this == TEXT ? text : text.getBytes(UTF_8));
      }
      boolean schemas = this == STRUCT && text.startsWith("{\"schema\"");
      return jsonConverter(Map.of("schemas.enable", schemas))
          .toConnectData("t", text.getBytes(UTF_8));
    }

    public SinkRecord record(String key, String value) {
      return Records.record(convert(key), convert(value));
    }
  }

  private Records() {}

  public static JsonConverter jsonConverter(Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    all.put("replace.null.with.default", false);
    JsonConverter converter = new JsonConverter();
    converter.configure(all, false);
    return converter;
  }

  public static SinkRecord record(SchemaAndValue key, SchemaAndValue value) {
    return new SinkRecord("t", 0, key.schema(), key.value(), value.schema(), value.value(), 0);
  }

  /** Reads settings as a properties file has them. */
  public static Map<String, String> settings(String text) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> settings = new HashMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    return settings;
  }

  /** Returns the settings of one mapping "m" of topic "t", given without their prefix. */
  public static Map<String, String> mapping(String... lines) {
    return settings(
        "mappings=m\nmappings.m.topic=t\nmappings.m." + String.join("\nmappings.m.", lines));
  }

  public static List<Change> events(String... events) {
    String array = "[" + String.join(",", events) + "]";
    return EventDecoder.decode(array.replace('\'', '"').getBytes(UTF_8));
  }

  public static void assertBad(RecordDecoder decoder, SinkRecord record, String... causes) {
    assertThatThrownBy(() -> decoder.decode(record))
        .isInstanceOf(BadEventException.class)
        .hasMessageContainingAll(causes);
  }
}
