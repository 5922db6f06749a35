package dev.sediment.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.query.cypher.Cypher;
import dev.sediment.query.cypher.CypherJson;
import dev.sediment.query.cypher.CypherResult;
import dev.sediment.query.gremlin.GremlinLimits;
import dev.sediment.query.gremlin.GremlinRunner;
import dev.sediment.schemas.codec.JsonSyntax;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.PropertyMap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "query",
    description =
        "Runs an openCypher or Gremlin query on a store, and prints JSON Lines.%nA"
            + " connector may be running.",
    footer = {
      "  sediment query sediment-demo/store --parameters '{\"code\":\"AUS\"}' \\",
      "      --cypher 'MATCH (:airport {code: $code})-->(b) RETURN b.city'",
      "  sediment query sediment-demo/store \"g.V(start).out('route').count()\" \\",
      "      --bindings '{\"start\":\"airport:AUS\"}'"
    })
final class QueryCommand extends Subcommand {
  private static final Duration FOREVER = Duration.ofSeconds(Integer.MAX_VALUE);
  private static final long MEMORY = Runtime.getRuntime().maxMemory() / 2;

  @Mixin private StoreArgument store;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "GREMLIN",
      description = "A Gremlin traversal. For openCypher, use --cypher instead.")
  private @Nullable String gremlin;

  @Option(
      names = "--cypher",
      paramLabel = "TEXT",
      description =
          "An openCypher query, in place of a traversal. Each row is printed as an object.")
  private @Nullable String cypher;

  @Option(
      names = {"--parameters", "--bindings"},
      paramLabel = "JSON",
      description =
          "An object with the values of the query's parameters or the traversal's variables.")
  private String parameters = "{}";

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Seconds.class,
      description = "Give up after this long. Default: never.")
  private Duration timeout = FOREVER;

  @Spec private CommandSpec spec;

  private interface Printer {
    void line(byte[] json) throws IOException;
  }

  @Override
  void run(Terminal terminal) throws IOException {
    if ((gremlin == null) == (cypher == null)) {
      throw new ParameterException(
          spec.commandLine(), "Give either a Gremlin traversal or --cypher");
    }
    Map<String, @Nullable Object> values = parseParameters();
    store.readOnce(
        terminal,
        opened -> {
          try (Snapshot graph = opened.snapshot();
              ProgressLine progress = terminal.progressBesideResults("Querying")) {
            Printer print =
                json -> {
                  terminal.printJson(json);
                  progress.step();
                };
            if (cypher != null) {
              runCypher(graph, cypher, values, print);
            } else {
              runGremlin(graph, requireNonNull(gremlin), values, print);
            }
          }
        });
  }

  private void runCypher(
      Snapshot graph, String text, Map<String, @Nullable Object> values, Printer print)
      throws IOException {
    try (CypherResult result =
        Cypher.on(graph).withMemory(MEMORY).withTimeout(timeout).run(text, values)) {
      for (Iterator<List<@Nullable Object>> rows = result.rows().iterator(); rows.hasNext(); ) {
        print.line(asObject(result.columns(), rows.next()));
      }
    }
  }

  private void runGremlin(
      Snapshot graph, String text, Map<String, @Nullable Object> values, Printer print)
      throws IOException {
    new GremlinRunner(new GremlinLimits(timeout, MEMORY, Long.MAX_VALUE, Long.MAX_VALUE))
        .run(graph, text, values, print::line);
  }

  private static byte[] asObject(List<String> columns, List<@Nullable Object> row)
      throws IOException {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      object.put(columns.get(i), row.get(i));
    }
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (JsonGenerator json = JsonSyntax.generator(line)) {
      CypherJson.write(json, object);
    }
    return line.toByteArray();
  }

  private Map<String, @Nullable Object> parseParameters() {
    try {
      return PropertyMap.parse(parameters).toMap();
    } catch (IllegalArgumentException e) {
      throw new CommandException(
          (cypher == null ? "--bindings" : "--parameters")
              + " must be one JSON object: "
              + e.getMessage(),
          e);
    }
  }
}
