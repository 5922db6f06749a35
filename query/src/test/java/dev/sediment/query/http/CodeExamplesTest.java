package dev.sediment.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.query.gremlin.Graphs;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.WriteBatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the Java and JavaScript examples of the manual's query pages on the demo's air routes. Each
 * must print what its comments say. {@code QueryExamplesTest} in the cli module runs the others.
 */
class CodeExamplesTest {
  private static final List<String> PAGES =
      List.of("queries.md", "cypher.md", "gremlin.md", "drivers.md");
  private static final Pattern PRINTED = Pattern.compile("; // (.*)");

  /** An example may use the fields, or declare its own variables of the same names. */
  private static final String PROGRAM =
      """
      import static java.nio.charset.StandardCharsets.UTF_8;
      import static org.apache.tinkerpop.gremlin.process.traversal.AnonymousTraversalSource.traversal;

      import dev.sediment.query.*;
      import dev.sediment.query.gremlin.*;
      import dev.sediment.storage.*;
      import java.util.*;
      import java.util.function.Consumer;
      import org.apache.tinkerpop.gremlin.driver.Cluster;
      import org.apache.tinkerpop.gremlin.driver.remote.DriverRemoteConnection;
      import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;

      public class Examples {
        static Snapshot snapshot;
        static GraphTraversalSource g;

        public static void run(GraphStore store, int port, Consumer<Object> out) throws Exception {
          try (Snapshot open = store.snapshot();
              var connection = DriverRemoteConnection.using("127.0.0.1", port)) {
            snapshot = open;
            g = traversal().with(connection);
            { %s }
          }
        }
      }
      """;

  @TempDir static Path folder;
  private static GraphStore store;
  private static QueryServer server;

  @BeforeAll
  static void serveTheDemosGraph() {
    store = GraphStore.open(folder.resolve("store"), StoreOptions.DEFAULTS);
    store.write(Graphs.airRoutesByCode());
    store.write(WriteBatch.builder().position("airports", 0, 42).build());
    server = QueryServer.start(store, ServerTestBase.OPTIONS);
  }

  @AfterAll
  static void stop() {
    server.close();
    store.abort();
  }

  @Test
  void javaExamplesPrintWhatThePagesSay() throws Exception {
    List<String> examples = examples("java");
    String statements = String.join("} {", examples).replace("System.out.println", "out.accept");
    Path source = Files.writeString(folder.resolve("Examples.java"), PROGRAM.formatted(statements));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, "-proc:none", source.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();

    List<String> printed = new ArrayList<>();
    Consumer<Object> out = value -> printed.add(value.toString());
    URL[] classes = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(classes, getClass().getClassLoader())) {
      loader
          .loadClass("Examples")
          .getMethod("run", GraphStore.class, int.class, Consumer.class)
          .invoke(null, store, server.port(), out);
    }

    assertThat(printed).isEqualTo(captures(PRINTED, statements));
  }

  @Test
  void javaScriptExamplesPrintWhatThePagesSay() throws Exception {
    for (String example : examples("js")) {
      assertThat(NodeJs.run(folder.resolve("node.log"), "--input-type=module", "--eval", example))
          .containsAll(captures(PRINTED, example));
    }
  }

  /** Returns the code blocks in a language, with the test's port in place of the default one. */
  private static List<String> examples(String language) throws IOException {
    Pattern block = Pattern.compile("(?s)```" + language + "\n(.*?)```");
    List<String> examples = new ArrayList<>();
    for (String page : PAGES) {
      String text = Files.readString(Path.of(System.getProperty("sediment.root"), "docs", page));
      examples.addAll(captures(block, text.replace("8484", String.valueOf(server.port()))));
    }
    assertThat(examples).isNotEmpty().allMatch(PRINTED.asPredicate(), "shows what it prints");
    return examples;
  }

  private static List<String> captures(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
