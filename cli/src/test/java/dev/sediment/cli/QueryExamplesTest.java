package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.events.AirRoutes;
import dev.sediment.query.http.QueryLimits;
import dev.sediment.query.http.QueryOptions;
import dev.sediment.query.http.QueryServer;
import dev.sediment.schemas.EventDecoder;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.WriteBatch;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs the shell commands and the tabulated queries of the manual's query pages. A section's
 * examples run on the events in its {@code jsonl} block, or else on the demo's air routes. {@code
 * CodeExamplesTest} in the query module runs the examples in Java and JavaScript.
 */
class QueryExamplesTest {
  private static final Path DOCS = Path.of(System.getProperty("sediment.root"), "docs");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final QueryOptions OPTIONS =
      QueryOptions.DEFAULTS
          .withPort(0)
          .withLimits(QueryLimits.DEFAULTS.withTimeout(Duration.ofMinutes(5)));

  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```");

  /** A command with its continuation lines, and then the comments that show its output. */
  private static final Pattern COMMAND = Pattern.compile("((?:.*\\\\\n)*.+)\n((?:#.*\n)*)");

  /** Two cells of a table: a query, and its one result. */
  private static final Pattern ROW = Pattern.compile("\\| `((?:g\\.|RETURN )[^`]*)` \\| `(.*?)` ");

  @TempDir static Path folder;
  private static GraphStore demo;
  private static QueryServer demoServer;

  @BeforeAll
  static void serveTheDemosGraph() throws IOException {
    assumeTrue(ExampleShell.isAvailable(), "the examples need sh, curl and jq on the PATH");
    WriteBatch.Builder batch = WriteBatch.builder();
    new AirRoutes().read((change, line) -> batch.add(change));
    demo = GraphStore.open(folder.resolve("sediment-demo/store"), StoreOptions.DEFAULTS);
    demo.write(batch.build());
    demo.flush();
    demoServer = QueryServer.start(demo, OPTIONS);
  }

  @AfterAll
  static void stop() {
    if (demoServer != null) {
      demoServer.close();
      demo.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"queries.md, 20", "cypher.md, 6", "gremlin.md, 13", "drivers.md, 1"})
  @Timeout(300)
  void everyExampleWorksAsThePageSays(String page, int knownExamples) throws Exception {
    String text = Files.readString(DOCS.resolve(page));
    assertThat(matches(BLOCK, text))
        .extracting(block -> block.group(1))
        .as("the languages of code blocks; no test would run another")
        .isSubsetOf("sh", "jsonl", "java", "js", "properties");

    int examples = 0;
    for (String section : text.split("(?m)^(?=## )", -1)) {
      String events = blocks(section, "jsonl");
      examples += events.isEmpty() ? run(section, demoServer) : runOnEvents(section, events);
    }

    assertThat(examples).as("examples found in " + page).isGreaterThanOrEqualTo(knownExamples);
  }

  private static int runOnEvents(String section, String events) throws Exception {
    try (GraphStore store =
            GraphStore.open(Files.createTempDirectory(folder, "store"), StoreOptions.DEFAULTS);
        QueryServer server = QueryServer.start(store, OPTIONS)) {
      WriteBatch.Builder batch = WriteBatch.builder();
      events.lines().forEach(line -> EventDecoder.decode(line.getBytes(UTF_8)).forEach(batch::add));
      store.write(batch.build());
      return run(section, server);
    }
  }

  /** Checks the examples of a section, and returns their number. */
  private static int run(String section, QueryServer server) throws Exception {
    List<MatchResult> commands =
        matches(COMMAND, blocks(section, "sh")).stream()
            .filter(command -> !command.group(1).startsWith("mvn "))
            .toList();
    try (ExampleShell shell = new ExampleShell(folder, server.port())) {
      for (MatchResult command : commands) {
        check(command.group(1), shell.run(command.group(1)), shownOutput(command.group(2)));
      }
    }
    List<MatchResult> rows = matches(ROW, section);
    for (MatchResult row : rows) {
      checkQuery(server, row.group(1), row.group(2));
    }
    return commands.size() + rows.size();
  }

  /** An indented comment continues the line above it. */
  private static String shownOutput(String comments) {
    return comments.replaceAll("\n#  +", "").replaceAll("(?m)^# ", "").strip();
  }

  private static void check(String command, ExampleShell.Result result, String shown)
      throws IOException {
    if (!shown.isEmpty()) {
      assertThat(result.output()).as(command).isEqualTo(shown);
      return;
    }
    assertThat(result.httpStatuses())
        .as("%s%n%s", command, result.output())
        .allMatch(status -> status == 200 || status == 204);
    boolean printsNothing = result.httpStatuses().contains(204) || !result.printsAnswer();
    if (!printsNothing) {
      assertThat(findsSomething(JSON.readTree(result.output())))
          .as("%s finds something in %s", command, result.output())
          .isTrue();
    }
  }

  /** An empty list, a null and a count of zero are what a misspelt name would return. */
  private static boolean findsSomething(JsonNode answer) {
    for (String results : List.of("items", "rows", "entities", "result")) {
      if (answer.has(results)) {
        return findsSomething(answer.get(results));
      }
    }
    if (answer.isContainerNode()) {
      return answer.valueStream().anyMatch(QueryExamplesTest::findsSomething);
    }
    return !List.of("", "null", "0").contains(answer.asText());
  }

  private static void checkQuery(QueryServer server, String query, String shown) throws Exception {
    boolean gremlin = query.startsWith("g.");
    String language = gremlin ? "gremlin" : "cypher";
    URI route = server.uri().resolve("v1/" + language);
    String body = JSON.createObjectNode().put(language, query).toString();
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(route).POST(HttpRequest.BodyPublishers.ofString(body)).build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.body())
        .as(query)
        .endsWith((gremlin ? "{\"items\":[%s]}" : "\"rows\":[[%s]]}").formatted(shown));
  }

  private static String blocks(String section, String language) {
    return matches(BLOCK, section).stream()
        .filter(block -> block.group(1).equals(language))
        .map(block -> block.group(2))
        .collect(joining());
  }

  private static List<MatchResult> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().toList();
  }
}
