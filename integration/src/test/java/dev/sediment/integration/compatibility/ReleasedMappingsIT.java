package dev.sediment.integration.compatibility;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What {@code sediment map} makes of a record under each setting of a mapping, and without it. No
 * {@code ConfigDef} lists these settings, so a new one needs an example here before its release.
 */
class ReleasedMappingsIT {
  private static final String ROW = "{'a':'x','b':'y'}";
  private static final String CHANGE = "{'op':'u','source':{},'before':null,'after':%s}";

  /** A mapping's settings, apart from its topic, and a record's value with ' for ". */
  private record Example(String settings, String value) {}

  private static final List<Example> EXAMPLES =
      List.of(
          new Example("type=t", ROW),
          new Example("type=t", "null"),
          new Example("type=t from={a} to={b}", ROW),
          new Example("type=t id={a}", ROW),
          new Example("type=t class={a}", ROW),
          new Example("type=t name={a}", ROW),
          new Example("type=t file={a}", ROW),
          new Example("type=t source={a}", ROW),
          new Example("type=t content_hash=255", ROW),
          new Example("type=t properties=b", ROW),
          new Example("type=t op=patch", ROW),
          new Example("op=delete kind=relationship", ROW),
          new Example("type=t detach=true", "null"),
          new Example(
              "type=t properties=*",
              CHANGE.formatted("{'a':'x','b':'__debezium_unavailable_value'}")),
          new Example("type=t properties=* placeholder=y", CHANGE.formatted(ROW)),
          new Example("topic.regex=(NAME) type=t", ROW),
          new Example("type=t when=has(row.a)", ROW),
          new Example("type=t row=value.data properties=a", "{'data':" + ROW + "}"),
          new Example("type=t key=row.a", ROW),
          new Example("type=t delete.when=has(row.a)", ROW),
          new Example("type=t property.c=row.a+row.b", ROW),
          new Example("type=t mode=direct", ROW),
          new Example("type=t mode=view from={a} to={b}", ROW),
          new Example("type=t mode=append from={a} to={b}", ROW),
          new Example("type=t each=[row.b] from={a} to={item}", ROW),
          new Example("type=t version=row.a", ROW));

  @Test
  void mappingsKeepTheirSettingsAndDefaults(@TempDir Path folder) throws Exception {
    List<String> lines = new ArrayList<>();
    List<String> names = IntStream.range(0, EXAMPLES.size()).mapToObj(i -> "m" + i).toList();
    List<String> config = new ArrayList<>(List.of("mappings=" + String.join(",", names)));
    List<String> samples = new ArrayList<>();
    for (int i = 0; i < EXAMPLES.size(); i++) {
      String name = names.get(i);
      String settings = EXAMPLES.get(i).settings();
      String topic = settings.startsWith("topic.regex") ? "" : "topic=NAME ";
      for (String setting : (topic + settings).replace("NAME", name).split(" ", -1)) {
        config.add("mappings." + name + "." + setting);
      }
      String sample =
          "{'topic':'%s','key':'k','value':%s}".formatted(name, EXAMPLES.get(i).value());
      samples.add(sample.replace('\'', '"'));
    }

    List<String> events =
        Program.run(
            SEDIMENT,
            "map",
            Files.write(folder.resolve("sink.properties"), config),
            Files.write(folder.resolve("samples.jsonl"), samples));

    assertThat(events).hasSameSizeAs(EXAMPLES);
    for (int i = 0; i < EXAMPLES.size(); i++) {
      Example example = EXAMPLES.get(i);
      String value = example.value().replace('\'', '"');
      String event = events.get(i).replace('"' + names.get(i) + ":", "\"NAME:");
      lines.add(example.settings() + " turns " + value + " into " + event);
    }
    Released.assertKept("mappings.txt", lines);
  }
}
