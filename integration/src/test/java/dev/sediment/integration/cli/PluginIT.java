package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PluginIT {
  /** The packages that the plugin's classes refer to, and that are not in the plugin. */
  private static final List<String> ABSENT =
      List.of(
          // The worker provides these.
          "org.apache.kafka.",
          "org.slf4j.",
          // The JVM ignores an annotation that it cannot find.
          "com.google.auto.value.",
          "software.amazon.awssdk.annotations.",
          // Their libraries look for these, and work without them.
          "io.prometheus.metrics.tracer.agent.",
          "io.prometheus.metrics.tracer.otel.",
          "org.apache.log4j.",
          "software.amazon.awssdk.crt.",
          // For TinkerPop's configuration files, which Sediment never reads.
          "org.apache.commons.beanutils.",
          "org.apache.xml.resolver.",
          "org.yaml.snakeyaml.");

  @Test
  void theZipHasTheUsualLayoutAndNoJarThatAWorkerProvides() throws Exception {
    Path plugin = Packages.plugin();
    assertThat(plugin.toFile().list()).containsOnly("manifest.json", "doc", "etc", "lib");
    assertThat(plugin.resolve("doc").toFile().list())
        .containsOnly("LICENSE", "NOTICE", "THIRD-PARTY-LICENSES.txt");
    assertThat(plugin.resolve("etc").toFile().listFiles())
        .contains(plugin.resolve("etc/graph-sink.json").toFile())
        .allSatisfy(example -> assertThat(example).content().contains("GraphSinkConnector"));
    assertThat(plugin.resolve("lib").toFile().list())
        .anyMatch(name -> name.startsWith("sediment-connector"))
        .noneMatch(
            name -> name.matches("(kafka|connect-|slf4j-|log4j|junit|gremlin-(driver|server)).*"));
  }

  @Test
  void everyJarIsUsedAndNoNeededClassIsMissing() throws Exception {
    ReachableClasses classes = new ReachableClasses(Packages.jars(Packages.plugin()));
    assertThat(classes.unusedJars()).as("jars to exclude in a POM").isEmpty();
    Stream<String> missing =
        classes.missingClasses().stream()
            .map(name -> ABSENT.stream().filter(name::startsWith).findAny().orElse(name));
    assertThat(missing.distinct())
        .as("what the plugin refers to and lacks")
        .containsExactlyInAnyOrderElementsOf(ABSENT);
  }

  @Test
  void theUnpackedZipRunsEventsAndAViewOnAStandaloneWorker() throws Exception {
    Path folder = Folders.fresh("standalone");
    String events = SharedBroker.newTopic("standalone", 1);
    SharedBroker.send(events, "a", "{\"type\":\"host\"}");
    String orders = SharedBroker.newTopic("orders", 1);
    ShrinkingOrder.VALUES.forEach(value -> SharedBroker.send(orders, ShrinkingOrder.KEY, value));
    QueryClient graph = new QueryClient();
    Map<String, String> settings =
        SharedBroker.sinkSettings(events + "," + orders, folder.resolve("store"), graph.port());
    settings.putAll(ShrinkingOrder.mappings(orders));
    Path connector = folder.resolve("graph-sink.json");
    new ObjectMapper().writeValue(connector.toFile(), Map.of("name", events, "config", settings));

    try (Worker worker = Worker.standalone(folder, SharedBroker.bootstrapServers(), connector)) {
      worker.set("plugin.path", Packages.plugin().getParent().toString()).start();
      graph.awaitCaughtUp(events, orders);
      ShrinkingOrder.assertOnlyTheLastValueRemains(graph);
      assertThat(graph.gremlin("g.V('a').label()")).hasToString("[\"host\"]");
      assertThat(graph.gremlin("g.E().values('n').math('_ / 2')")).hasToString("[1.5]");
      assertThat(overWebSocket(graph.port(), "g.V('a')"))
          .contains("g:Vertex", "\"label\":\"host\"");
    }
  }

  /** Sends a script as a Gremlin driver does, and returns the first response. */
  private static String overWebSocket(int port, String gremlin) throws Exception {
    CompletableFuture<String> response = new CompletableFuture<>();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          private final StringBuilder message = new StringBuilder();

          @Override
          public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
            message.append(part);
            if (last) {
              response.complete(message.toString());
            }
            return WebSocket.Listener.super.onText(socket, part, last);
          }
        };
    WebSocket socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(URI.create("ws://127.0.0.1:" + port + "/gremlin"), listener)
            .get(1, TimeUnit.MINUTES);
    try {
      Map<String, Object> request =
          Map.of("requestId", UUID.randomUUID(), "op", "eval", "args", Map.of("gremlin", gremlin));
      socket.sendText(new ObjectMapper().writeValueAsString(request), true).join();
      return response.get(1, TimeUnit.MINUTES);
    } finally {
      socket.abort();
    }
  }
}
