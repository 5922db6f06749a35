package dev.sediment.integration.cli;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.ConnectClient;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EndToEndIT {
  @Test
  void airRoutesSurviveFlushesCompactionsAndARestart() throws Exception {
    AirRoutesScenario.run(SharedBroker.bootstrapServers());
  }

  @Test
  void serveFollowsAConnectorAndKeepsWhatCameBeforeABadRecord() throws Exception {
    String topic = SharedBroker.newTopic("served", 1);
    Path store = Folders.fresh(topic);
    QueryClient writer = new QueryClient();
    QueryClient reader = new QueryClient();
    ConnectClient connect = SharedBroker.worker().rest();
    connect.put(topic, SharedBroker.sinkSettings(topic, store, writer.port()));
    writer.awaitReady();

    try (Program serve = Program.start(SEDIMENT, "serve", store, "--port", reader.port());
        Program publish = publishStandardInput(topic)) {
      serve.awaitOutput("Serving http://127.0.0.1:" + reader.port());
      try (OutputStream in = publish.process().getOutputStream()) {
        in.write("{\"id\":\"é\",\"type\":\"t\"}\n{\"id\":\"x\"}\n".getBytes(UTF_8));
      }
      assertThat(publish.exitCode()).isEqualTo(1);
      assertThat(publish.err()).hasLineCount(1).contains("standard input", "before it: 1 event");

      SharedBroker.send(topic, "k", "{\"id\":\"k\",\"type\":\"t\",\"colour\":1}");
      assertThat(connect.awaitFailure(topic)).contains(topic, "offset 1", "colour");
      QueryClient.await().until(() -> reader.entity("é").isPresent());
      assertThat(Program.run(SEDIMENT, "query", store, "g.V().id()")).containsExactly("\"é\"");
    } finally {
      connect.delete(topic);
    }

    try (Program serve =
        Program.start(
            Map.of("SEDIMENT_TOKEN", "secret"),
            SEDIMENT,
            "serve",
            store,
            "--port",
            reader.port())) {
      serve.awaitOutput("Serving");
      assertThat(reader.send("GET", "/v1/stats", null).status()).isEqualTo(401);
    }
  }

  @Test
  void tablesAndGraphMlBecomeOneGraph() throws Exception {
    String topic = SharedBroker.newTopic("tables", 2);
    Path folder = Files.createDirectories(Folders.fresh(topic));
    Path people =
        Files.writeString(
            folder.resolve("people.csv"),
            "[Staff]\r\nId;Type;Name;zip;rate\r\nz;person;Zoë;01067;12,5\r\n",
            Charset.forName("windows-1252"));
    Path visits =
        Files.writeString(
            folder.resolve("visits.graphml"),
            """
            <graphml><graph><node id="d" labels=":city"/>
            <edge source="z" target="d" label="SAW"/><edge source="z" target="d" label="SAW"/>
            </graph></graphml>
            """);
    QueryClient graph = new QueryClient();
    ConnectClient connect = SharedBroker.worker().rest();
    connect.put(topic, SharedBroker.sinkSettings(topic, folder.resolve("store"), graph.port()));
    String servers = "--bootstrap-server=" + SharedBroker.bootstrapServers();
    try (Program publish =
        Program.start(SEDIMENT, "publish", servers, "--topic", topic, people, visits)) {
      publish.succeeds();
      assertThat(publish.err()).containsOnlyOnce("Windows-1252").contains("Published 4 events");
      graph.awaitReady().awaitCaughtUp(topic);
      assertThat(graph.cypher("MATCH (p)-[:SAW]->(:city) RETURN p.name, p.zip, p.rate, count(*)"))
          .asString()
          .contains("[[\"Zoë\",\"01067\",12.5,2]]");
    } finally {
      connect.delete(topic);
    }
  }

  private static Program publishStandardInput(String topic) throws Exception {
    String servers = SharedBroker.bootstrapServers();
    return Program.start(SEDIMENT, "publish", "--bootstrap-server", servers, "--topic", topic, "-");
  }
}
