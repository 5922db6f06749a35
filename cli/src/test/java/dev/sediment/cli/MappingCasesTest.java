package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.ManualPage.Block;
import dev.sediment.schemas.codec.JsonValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs {@code map --graph} on the cases in the test resources, and on the manual's recipes. */
class MappingCasesTest {
  private static final Path ROOT = Path.of(System.getProperty("sediment.root"));
  private static final Path CASES = ROOT.resolve("cli/src/test/resources/mappings");
  private static final Path RECIPES = ROOT.resolve("cli/src/test/resources/recipes");
  private static final ManualPage MANUAL = new ManualPage("recipes.md");

  @TempDir Path folder;

  static List<String> cases() throws IOException {
    try (Stream<Path> all = Files.list(CASES)) {
      return all.filter(Files::isDirectory).map(p -> p.getFileName().toString()).sorted().toList();
    }
  }

  static List<String> recipes() {
    List<String> headings =
        MANUAL
            .text()
            .lines()
            .filter(line -> line.startsWith("## "))
            .map(h -> h.substring(3))
            .toList();
    assertThat(headings).hasSize(10);
    return headings;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aCaseGivesWhatItExpects(String name) throws IOException {
    assertCase(CASES.resolve(name));
  }

  @Test
  void withoutGraphAViewPrintsWhatEachRowYields() throws IOException {
    List<Block> blocks = new ManualPage("mappings.md").blocks();
    Path config = Files.writeString(folder.resolve("config"), blocks.get(0).text());
    Path input = Files.writeString(folder.resolve("input"), blocks.get(1).text());
    List<String> graph = blocks.get(2).text().lines().toList();
    assertThat(Outcome.of("map", config, input).results())
        .hasSize(7 + 5)
        .endsWith(graph.get(3), graph.get(4));
  }

  @Test
  void openLineageAsAViewKeepsWhatTheLatestRunRead() throws IOException {
    List<String> settings = settingsOf("OpenLineage");
    Path config = Files.writeString(folder.resolve("config"), settings.get(0) + settings.get(1));
    String event =
        "{'eventType':'%s','eventTime':'2026-03-01T%s','job':{'namespace':'n','name':'j'},"
            + "'inputs':[{'namespace':'n','name':'%s'}],'outputs':[]}\n";
    String events =
        event.formatted("COMPLETE", "09:00:00Z", "earlier")
            + event.formatted("COMPLETE", "10:00:00.5Z", "latest")
            + event.formatted("COMPLETE", "11:00:00+01:00", "late")
            + event.formatted("START", "12:00:00Z", "unfinished");
    Outcome outcome =
        graph(config, Files.writeString(folder.resolve("input"), events.replace('\'', '"')));
    assertThat(outcome.results())
        .filteredOn(line -> line.contains("READS"))
        .singleElement()
        .asString()
        .contains("\"to\":\"dataset:n:latest\"");
  }

  private static List<String> settingsOf(String recipe) {
    return MANUAL.blocks("properties").stream()
        .filter(block -> block.heading().equals(recipe))
        .map(Block::text)
        .toList();
  }

  private static void assertCase(Path files) throws IOException {
    Outcome outcome = graph(files.resolve("config.properties"), files.resolve("input.jsonl"));
    if (Files.exists(files.resolve("expected.jsonl"))) {
      assertGraph(outcome, files);
      return;
    }
    String sentence = Files.readString(files.resolve("expected.txt"));
    assertThat(outcome.code()).isEqualTo(sentence.contains("fails") ? 1 : 0);
    assertThat(outcome.err())
        .contains(
            Pattern.compile("`(.+?)`").matcher(sentence).results().map(m -> m.group(1)).toList());
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void aRecipeGivesItsGraph(String heading) throws IOException {
    Path config = Files.writeString(folder.resolve("recipe"), settingsOf(heading).get(0));
    assertGraph(graph(config, samples(heading).resolve("input.jsonl")), samples(heading));

    Path bad = samples(heading).resolve("bad.jsonl");
    if (Files.exists(bad)) {
      Outcome outcome = graph(config, bad);
      assertThat(outcome.err()).contains(Files.readAllLines(bad).size() + " bad record");
      assertThat(outcome.code()).isOne();
    }
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void aMappingThatDoesNotUnwrapIsPointedToTheRecipe(String heading) throws IOException {
    String naive = "mappings=m\nmappings.m.topic.regex=.*\nmappings.m.type=t\nmappings.m.id=x\n";
    Path input = samples(heading).resolve("input.jsonl");
    assertThat(graph(Files.writeString(folder.resolve("naive"), naive), input).err())
        .containsOnlyOnce("Warning envelope_not_unwrapped")
        .contains("the recipe \"" + heading + "\"");
    Path meant = Files.writeString(folder.resolve("meant"), naive + "mappings.m.row=row");
    assertThat(graph(meant, input).err()).doesNotContain("Warning");
  }

  private static Path samples(String heading) {
    return RECIPES.resolve(heading.toLowerCase(Locale.ROOT).replace(' ', '-'));
  }

  private static Outcome graph(Path config, Path input) {
    return Outcome.of("map", config, input, "--graph");
  }

  private static void assertGraph(Outcome outcome, Path files) throws IOException {
    assertThat(parse(outcome.results()))
        .containsExactlyInAnyOrderElementsOf(
            parse(Files.readAllLines(files.resolve("expected.jsonl"))));
    assertThat(outcome.err()).isEmpty();
  }

  private static List<Object> parse(List<String> lines) {
    return lines.stream().map(line -> JsonValues.read(line.getBytes(UTF_8))).toList();
  }
}
