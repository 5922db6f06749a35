package dev.sediment.integration.cli;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.events.AirRoutes;
import dev.sediment.cli.events.EventInput;
import dev.sediment.cli.events.EventSource;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoIT {
  private final Path dir = Folders.fresh("demo").resolve("my demo");
  private final Path store = dir.resolve("store");
  private final QueryClient graph = new QueryClient();

  @Test
  void givenEventsComeBackUnchangedAndALaterRunAddsToThem() throws Exception {
    Path entities = Folders.shared("data/air-routes/entities.jsonl");
    Path relationships = Folders.shared("data/air-routes/relationships.jsonl");
    Program.assumeInstalled("python3");

    try (Program demo = demo(SEDIMENT, "--once", "--events", relationships, "--events", entities)) {
      assertThat(demo.succeeds()).contains("Entities: 3,749. Relationships: 57,645.");
    }
    assertStoreHolds(files(entities, relationships));
    try (Stream<Path> files = Files.walk(store)) {
      List<Object> check =
          new ArrayList<>(List.of("python3", Folders.shared("sgv2/sgv2_check.py")));
      assertThat(check.addAll(files.filter(f -> f.toString().endsWith(".seg")).toList())).isTrue();
      Program.run(check.toArray());
    }

    Path more = dir.resolveSibling("more.jsonl");
    Files.writeString(more, "{\"op\":\"delete\",\"id\":\"airport:SAF\"}");
    try (Program demo = demo(SEDIMENT, "--events", relationships, entities, more)) {
      demo.awaitOutput("Console:       http://127.0.0.1:" + graph.port() + "/");
      assertThat(graph.entity("airport:SAF")).isEmpty();
      assertThat(graph.stats().get("entities").asInt()).isEqualTo(3_748);
      assertThat(graph.stats().at("/positions/graph-events/0").asInt()).isEqualTo(61_394 + 1);

      List<ProcessHandle> servers = demo.process().children().toList();
      demo.process().destroy();
      assertThat(demo.exitCode()).isEqualTo(143);
      assertThat(servers).hasSize(2).noneMatch(ProcessHandle::isAlive);
      assertThat(dir.resolve("worker/worker.log")).content().contains("Kafka Connect stopped");
      assertThat(demo.err()).doesNotContain("Exception", "sediment: ");
    }
  }

  @Test
  void theSampleTricklesWhileServedAndAKilledDemoTakesItsServersWithIt() throws Exception {
    Path sediment = Packages.archive().resolve("bin/sediment");
    try (Program demo = demo(sediment)) {
      demo.awaitOutput("Console:");
      List<String> tour = demo.out().lines().toList();
      assertThat(tour).contains("Entities: 3,749. Relationships: 57,645.", "  {\"items\":[1044]}");
      Program.assumeInstalled("curl");
      String curl = tour.get(tour.indexOf("  {\"items\":[1044]}") - 1);
      assertThat(Program.run("sh", "-c", curl)).containsExactly("{\"items\":[1044]}");
      QueryClient.await().until(() -> !graph.gremlin("g.V().has('delay_minutes')").isEmpty());

      try (Program second = demo(sediment)) {
        assertThat(second.exitCode()).isEqualTo(1);
        assertThat(second.err()).hasLineCount(1).contains("another demo is running");
      }

      List<ProcessHandle> servers = demo.process().children().toList();
      assertThat(servers).hasSize(2);
      demo.process().destroyForcibly();
      // A process with no command line has ended, though no one may have collected it yet.
      QueryClient.await()
          .until(() -> servers.stream().allMatch(server -> server.info().command().isEmpty()));
    }

    if (Boolean.getBoolean("sediment.soak")) {
      try (Program demo = demo(sediment, "--once")) {
        demo.succeeds();
      }
      assertStoreHolds(List.of(new AirRoutes()));

      Path own = Files.writeString(dir.resolveSibling("own.json"), "{\"id\":\"ü\",\"type\":\"t\"}");
      try (Program demo = demo(sediment, "--once", "--events", own)) {
        demo.succeeds();
      }
      assertStoreHolds(files(own));
      assertThat(dir.resolve("sample/store")).isNotEmptyDirectory();
    }
  }

  @Test
  void aConfigurationForAnotherPlaceGivesTheGraphThatMapDoes() throws Exception {
    Path config =
        Files.writeString(
            dir.resolveSibling("sink.properties"),
            """
            topics.regex=.*
            store.shared.uri=file:///no/such/folder
            query.token=secret
            kafka.security.protocol=SASL_SSL
            consumer.override.security.protocol=SASL_SSL
            value.converter=dev.sediment.connect.avro.AvroConverter
            mappings=part
            mappings.part.topic.regex=.*[.]parts
            mappings.part.type=part
            mappings.part.id={=topic}:{key}
            mappings.part.properties=price,colur
            mappings.part.property.origin=[partition, time, headers]
            """);
    String records =
        """
        {'topic':'a.parts','key':'1','value':{'price':1.50,'colour':'é'},'partition':3,\
        'timestamp':'2099-01-01T00:00:00Z','headers':{'code':'007','none':null}}
        {'topic':'b.parts','key':{'id':1},'value':{'price':123456789012345678901234567890},'timestamp':5}
        {'topic':'b.parts','key':2,'value':{}}
        {'topic':'b.parts','value':{}}
        {'topic':'b.parts','key':2,'value':null}
        """;
    Path samples = Files.writeString(dir.resolveSibling("parts.jsonl"), records.replace('\'', '"'));
    Path earlier = Files.createDirectories(store).resolve("of an earlier run");
    Files.createFile(earlier);

    try (Program demo = demo(SEDIMENT, "--once", "--config", config, "--samples", samples);
        Program map = Program.start(SEDIMENT, "map", config, samples, "--graph")) {
      assertThat(demo.exitCode()).as(demo.err()).isEqualTo(1);
      assertThat(demo.err())
          .contains("parts.jsonl, line 4", "1 record of 5 was bad", "field_never_seen");
      assertThat(map.exitCode()).isEqualTo(1);
      assertThat(Program.run(SEDIMENT, "export", store))
          .hasSize(2)
          .containsExactlyInAnyOrderElementsOf(map.out().lines().toList());
    }
    assertThat(dir.resolve("earlier/store").resolve(earlier.getFileName())).exists();

    if (Boolean.getBoolean("sediment.soak")) {
      try (Program demo = demo(SEDIMENT, "--once", "--config", config, "--samples", samples)) {
        assertThat(demo.exitCode()).isEqualTo(1);
        assertThat(demo.err()).contains("published before", "1 record of 5 was bad");
      }
      Files.writeString(config, Files.readString(config) + "mappings.part.when=false");
      try (Program demo = demo(SEDIMENT, "--once", "--config", config, "--samples", samples)) {
        demo.succeeds();
        assertThat(demo.err()).contains("earlier-2", "The graph is empty", "ignored 4 records");
      }
    }
  }

  @Test
  void theUnpackedArchiveRunsAViewAndAnswersOpenCypher() throws Exception {
    Path config = dir.resolveSibling("orders.json");
    Map<String, String> settings = ShrinkingOrder.mappings("orders");
    settings.put("topics", "orders");
    new ObjectMapper().writeValue(config.toFile(), Map.of("name", "orders", "config", settings));
    String record = "{\"topic\":\"orders\",\"key\":\"" + ShrinkingOrder.KEY + "\",\"value\":";
    Path samples =
        Files.write(
            dir.resolveSibling("orders.jsonl"),
            ShrinkingOrder.VALUES.stream().map(value -> record + value + "}").toList());

    Path sediment = Packages.archive().resolve("bin/sediment");
    try (Program demo = demo(sediment, "--config", config, "--samples", samples)) {
      demo.awaitOutput("Console:");
      ShrinkingOrder.assertOnlyTheLastValueRemains(graph);
    }
  }

  private Program demo(Path sediment, Object... options) throws IOException {
    List<Object> command = new ArrayList<>(List.of(sediment, "demo", "--dir", dir));
    command.addAll(List.of("--port", graph.port(), "--kafka-port", 0, "--connect-port", 0));
    command.addAll(List.of(options));
    return Program.start(command.toArray());
  }

  private void assertStoreHolds(List<? extends EventSource> sources) throws Exception {
    try (Program export = Program.start(SEDIMENT, "export", store)) {
      Set<Change> expected = changes(sources);
      assertThat(export.succeeds().size()).isEqualTo(expected.size());
      expected.removeAll(changes(files(export.outFile())));
      assertThat(expected).as("events that did not come back").isEmpty();
    }
  }

  private static List<EventInput> files(Path... files) throws IOException {
    OutputStream nowhere = OutputStream.nullOutputStream();
    return EventInput.all(
        Stream.of(files).map(Path::toString).toList(),
        new Terminal(InputStream.nullInputStream(), nowhere, nowhere));
  }

  private static Set<Change> changes(List<? extends EventSource> sources) throws IOException {
    Set<Change> changes = new HashSet<>();
    for (EventSource source : sources) {
      source.read((change, line) -> changes.add(change));
    }
    return changes;
  }
}
