package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class PluginIT {
  private static final Path ZIP = Program.only(Folders.ROOT.resolve("connector/target"), "*.zip");

  @Test
  void theZipHasTheUsualLayoutAndNoJarThatAWorkerProvides() throws Exception {
    try (ZipFile zip = new ZipFile(ZIP.toFile())) {
      List<String> names =
          zip.stream().map(ZipEntry::getName).map(n -> n.substring(n.indexOf('/') + 1)).toList();
      assertThat(names)
          .contains("manifest.json", "doc/LICENSE", "doc/NOTICE", "etc/graph-sink.json")
          .anyMatch(name -> name.startsWith("lib/sediment-connector"))
          .noneMatch(
              name ->
                  name.matches(
                      "lib/(kafka|connect-|slf4j-|log4j|junit|gremlin-(driver|server)).*"));
    }
  }

  @Test
  void theUnpackedZipRunsOnAStandaloneWorker() throws Exception {
    Path folder = Folders.fresh("standalone");
    try (ZipFile zip = new ZipFile(ZIP.toFile())) {
      for (ZipEntry entry : zip.stream().filter(entry -> !entry.isDirectory()).toList()) {
        Path file = folder.resolve("plugins").resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip.getInputStream(entry), file);
      }
    }
    String topic = SharedBroker.newTopic("standalone", 1);
    SharedBroker.send(topic, "a", "{\"type\":\"host\"}");
    QueryClient graph = new QueryClient();
    Map<String, String> settings =
        SharedBroker.sinkSettings(topic, folder.resolve("store"), graph.port());
    Path connector = folder.resolve("graph-sink.json");
    new ObjectMapper().writeValue(connector.toFile(), Map.of("name", topic, "config", settings));

    try (Worker worker = Worker.standalone(folder, SharedBroker.bootstrapServers(), connector)) {
      worker.set("plugin.path", folder.resolve("plugins").toString()).start();
      assertThat(graph.awaitCaughtUp(topic).gremlin("g.V('a').label()")).hasToString("[\"host\"]");
      assertThat(graph.cypher("MATCH (n {id: 'a'}) RETURN labels(n)"))
          .hasToString("[[[\"host\"]]]");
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
