package dev.sediment.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.ManualPage.Block;
import dev.sediment.cli.ManualPage.Row;
import dev.sediment.cli.samples.ConnectorFile;
import dev.sediment.connect.GraphSinkConnector;
import dev.sediment.connect.avro.AvroConverter;
import dev.sediment.connect.records.RecordDecoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the manual's examples of mappings, as they are written on its pages.
 *
 * <p>An example is three blocks in one section: the settings in {@code properties}, the records in
 * {@code json}, and then either the graph in {@code json} or the messages in {@code text}. A table
 * whose header begins with "expression", "template" or "properties" and then "result" has one
 * example in each row, which runs on the record above the table.
 */
class ManualExamplesTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ManualPage MAPPINGS = new ManualPage("mappings.md");
  private static final ManualPage EXPRESSIONS = new ManualPage("expressions.md");

  @TempDir Path folder;

  record Example(Block settings, Block records, Block result) {
    @Override
    public String toString() {
      return settings.heading();
    }
  }

  static Stream<Example> examples() {
    return Stream.of(
            atLeast(9, examplesOf(MAPPINGS)),
            atLeast(1, examplesOf(EXPRESSIONS)),
            atLeast(10, examplesOf(new ManualPage("recipes.md"))))
        .flatMap(List::stream);
  }

  static List<Row> expressions() {
    return atLeast(20, EXPRESSIONS.rows("expression"));
  }

  static List<Row> templates() {
    return atLeast(11, MAPPINGS.rows("template"));
  }

  static List<Row> propertyLists() {
    return atLeast(7, MAPPINGS.rows("properties"));
  }

  static List<String> inlineExpressions() {
    Pattern expression = Pattern.compile("^(row|value)\\.(?!converter)|in value$|: row\\.");
    return atLeast(
        5,
        Stream.concat(MAPPINGS.inlineCode().stream(), EXPRESSIONS.inlineCode().stream())
            .filter(expression.asPredicate())
            .toList());
  }

  @ParameterizedTest
  @MethodSource("examples")
  void aMappingGivesWhatThePageShows(Example example) throws IOException {
    Path config = file("config", example.settings().text());
    Outcome outcome = Outcome.of("map", config, file("in", example.records().text()), "--graph");
    if (example.result().language().equals("text")) {
      assertThat(outcome.err()).isEqualTo(example.result().text());
    } else {
      assertThat(outcome.results())
          .containsExactlyInAnyOrderElementsOf(example.result().text().lines().toList());
      assertThat(outcome.err()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("expressions")
  void anExpressionGivesWhatThePageShows(Row row) throws IOException {
    // Inside a list, a null is stored like any other result.
    Outcome outcome = map(row, "property.x", "[" + row.example() + "]");
    if (row.error()) {
      assertThat(outcome.err()).contains(row.result(), "1 bad record");
    } else {
      assertThat(outcome.results()).containsExactly(entity("{\"x\":[" + row.result() + "]}"));
    }
  }

  @ParameterizedTest
  @MethodSource("templates")
  void aTemplateGivesWhatThePageShows(Row row) throws IOException {
    assertThat(map(row, "id", row.example()).results())
        .containsExactly("{\"id\":\"" + row.result() + "\",\"type\":\"t\",\"properties\":{}}");
  }

  @ParameterizedTest
  @MethodSource("propertyLists")
  void aListOfPropertiesGivesWhatThePageShows(Row row) throws IOException {
    assertThat(map(row, "properties", row.example()).results())
        .containsExactly(entity(row.result()));
  }

  @ParameterizedTest
  @MethodSource("inlineExpressions")
  void anExpressionInTheTextCompiles(String expression) {
    assertThat(RecordDecoder.validate(mapping("property.x", expression))).isEmpty();
  }

  @Test
  void suggestDraftsAndExplainsWhatThePageShows() throws IOException {
    ManualPage page = new ManualPage("suggest.md");
    Pattern named = Pattern.compile("(?s)`(\\w+\\.jsonl)`:\\s+```json\n(.*?)```");
    List<Object> files = new ArrayList<>();
    for (MatchResult sample : atLeast(4, named.matcher(page.text()).results().toList())) {
      files.add(file(sample.group(1), sample.group(2)));
    }
    Outcome suggestion = run(List.of("suggest"), files);
    assertThat(suggestion.err()).contains(page.blocks("text").get(0).text());
    Path draft = file("draft.json", suggestion.out());
    assertValid(draft);

    List<String> patterns = new ArrayList<>();
    for (String line : run(List.of("map", "--graph", draft), files).results()) {
      JsonNode event = JSON.readTree(line);
      if (event.has("from")) {
        String type = event.get("type").asText();
        String to = event.get("to").asText().replaceFirst(":.*", "");
        patterns.add(
            Pattern.quote("[" + type + "]->(" + to + ")")
                + "|"
                + Pattern.quote("(" + to + ")<-[" + type + "]"));
      }
    }
    atLeast(9, patterns).forEach(pattern -> assertThat(page.text()).containsPattern(pattern));
  }

  @Test
  void theCommandLinesEventsAreValid() throws IOException {
    String events = new ManualPage("command-line.md").blocks("json").get(0).text();
    Path config = ManualPage.ROOT.resolve("config/graph-sink.json");
    assertThat(Outcome.of("map", config, file("hosts.jsonl", events), "--graph").results())
        .hasSameSizeAs(events.lines().toList());
  }

  @Test
  void theAvroSettingsConfigureTheConverter() throws IOException {
    String settings = new ManualPage("avro.md").blocks("properties").get(0).text();
    Map<String, String> given = ConnectorFile.read(file("config", settings));
    assertThat(given.remove("value.converter")).isEqualTo(AvroConverter.class.getName());
    Map<String, String> own = new HashMap<>();
    given.forEach((name, value) -> own.put(name.replace("value.converter.", ""), value));
    try (AvroConverter converter = new AvroConverter()) {
      assertThat(converter.config().names()).containsAll(own.keySet());
      converter.configure(own, false);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"graph-sink.json", "avro-sink.json", "debezium-sink.json"})
  void aShippedConfigurationIsValid(String name) throws IOException {
    assertValid(ManualPage.ROOT.resolve("config").resolve(name));
  }

  /** Fails for settings without records and a result, unless they add to the example before. */
  private static List<Example> examplesOf(ManualPage page) {
    List<Block> blocks = page.blocks();
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < blocks.size(); i++) {
      Block settings = blocks.get(i);
      // MappingCasesTest runs the additions to this recipe.
      boolean addition =
          settings.heading().equals("OpenLineage") && !settings.text().startsWith("mappings=");
      if (settings.language().equals("properties") && !addition) {
        assertThat(blocks.subList(i, Math.min(i + 3, blocks.size())))
            .filteredOn(block -> block.heading().equals(settings.heading()))
            .as("the settings, records and result under \"%s\"", settings.heading())
            .hasSize(3);
        examples.add(new Example(settings, blocks.get(i + 1), blocks.get(i + 2)));
      }
    }
    return examples;
  }

  /** Keeps a change of a page's layout from hiding its examples. */
  private static <T> List<T> atLeast(int count, List<T> found) {
    assertThat(found).as("the examples found").hasSizeGreaterThanOrEqualTo(count);
    return found;
  }

  private static void assertValid(Path config) throws IOException {
    Map<String, String> settings = ConnectorFile.read(config);
    assertThat(settings).containsEntry("connector.class", GraphSinkConnector.class.getName());
    assertThat(new GraphSinkConnector().validate(settings).configValues())
        .flatMap(ConfigValue::errorMessages)
        .isEmpty();
  }

  private static Map<String, String> mapping(String setting, String value) {
    Map<String, String> settings = new HashMap<>(Map.of("mappings", "m"));
    Map.of("topic.regex", ".*", "type", "t", "id", "e")
        .forEach((name, text) -> settings.put("mappings.m." + name, text));
    settings.put("mappings.m." + setting, value);
    return settings;
  }

  private static String entity(String properties) {
    return "{\"id\":\"e\",\"type\":\"t\",\"properties\":" + properties + "}";
  }

  private static Outcome run(List<Object> command, List<Object> files) {
    return Outcome.of(Stream.concat(command.stream(), files.stream()).toArray());
  }

  private Outcome map(Row row, String setting, String value) throws IOException {
    Path config = file("config", JSON.writeValueAsString(mapping(setting, value)));
    return Outcome.of("map", config, file("in", row.sample()));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
