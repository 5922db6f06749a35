package dev.sediment.query.gremlin;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Envelope;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.Source;
import io.cucumber.messages.types.SourceMediaType;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.features.StepDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every scenario of TinkerPop's feature suite, and accounts for each that does not pass. */
class FeatureSuiteTest {
  @Test
  void everyScenarioPassesOrHasAKnownReason(@TempDir Path folder) throws Exception {
    Map<Scenario.Outcome, Integer> tally = new EnumMap<>(Scenario.Outcome.class);
    Map<String, String> different = new TreeMap<>();
    List<String> differentAsBytecode = new ArrayList<>();
    try (Scenario.Stores stores = new Scenario.Stores(folder)) {
      for (Pickle pickle : scenarios()) {
        Scenario scenario = new Scenario(pickle, stores);
        Scenario.Outcome outcome = scenario.run();
        tally.merge(outcome, 1, Integer::sum);
        if (scenario.bytecodeFailure() != null) {
          differentAsBytecode.add(scenario.bytecodeFailure());
        }
        if (outcome == Scenario.Outcome.DIFFERS) {
          different.put(pickle.getName(), scenario.failure());
        }
      }
    }
    assertThat(differentAsBytecode).as("scenarios with another answer as bytecode").isEmpty();
    List<String> known = Graphs.lines("feature-differences.txt");
    assertThat(different.keySet()).as("scenarios that are listed but pass").containsAll(known);
    known.forEach(different::remove);
    assertThat(different).as("scenarios that differ for no known reason").isEmpty();

    String manual = Graphs.manual();
    tally.forEach(
        (outcome, count) ->
            assertThat(manual)
                .as("the manual's table")
                .contains(String.format(Locale.ROOT, "| %,d | %s", count, outcome.words())));
  }

  private static List<Pickle> scenarios() throws Exception {
    Path jar =
        Path.of(StepDefinition.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    GherkinParser parser = GherkinParser.builder().build();
    List<Pickle> pickles = new ArrayList<>();
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(zip.getPath("/"))) {
      for (Path file :
          files.filter(each -> each.toString().endsWith(".feature")).sorted().toList()) {
        Source source =
            new Source(
                file.toString(),
                Files.readString(file),
                SourceMediaType.TEXT_X_CUCUMBER_GHERKIN_PLAIN);
        parser
            .parse(Envelope.of(source))
            .forEach(message -> message.getPickle().ifPresent(pickles::add));
      }
    }
    return pickles;
  }
}
