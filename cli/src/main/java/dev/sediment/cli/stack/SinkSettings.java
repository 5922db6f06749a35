package dev.sediment.cli.stack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Connector settings from the shipped examples, so that what runs here is what users get. */
public final class SinkSettings {
  private SinkSettings() {}

  /** Returns those of {@code graph-sink.json}, moved to this place. The map may be changed. */
  public static Map<String, String> of(
      String bootstrapServers, String topics, Path store, int queryPort) {
    Map<String, String> settings = read(Installation.config("graph-sink.json"));
    settings.put("topics", topics);
    return moved(settings, bootstrapServers, store, queryPort);
  }

  /** Returns a copy of any settings, moved to this place. */
  public static Map<String, String> moved(
      Map<String, String> given, String bootstrapServers, Path store, int queryPort) {
    Map<String, String> settings = new LinkedHashMap<>(given);
    settings.put("kafka.bootstrap.servers", bootstrapServers);
    settings.put("store.dir", store.toAbsolutePath().toString());
    settings.put("query.port", Integer.toString(queryPort));
    return settings;
  }

  /** Reads the {@code config} of a file in the form that {@code POST /connectors} takes. */
  public static Map<String, String> read(Path file) {
    try {
      JsonNode config = new ObjectMapper().readTree(file.toFile()).required("config");
      Map<String, String> settings = new LinkedHashMap<>();
      config.properties().forEach(entry -> settings.put(entry.getKey(), entry.getValue().asText()));
      return settings;
    } catch (IOException e) {
      throw new StackException("Cannot read " + file, e);
    }
  }
}
