package dev.sediment.integration.records;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Ports;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.connect.avro.AvroConverter;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.SharedBroker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Drafts from the topics of a real broker and registry, which a real worker then runs. */
class SuggestIT {
  private final String prefix = SharedBroker.uniqueName("suggest") + ".";

  @BeforeAll
  static void start() {
    SharedRegistry.launch();
  }

  @Test
  void itSamplesEveryPartitionWithinItsLimitAndLeavesNoTrace() throws Exception {
    String teams = topic("teams", 1);
    String players = topic("players", 3);
    String idle = topic("idle", 1);
    SharedBroker.send(teams, "red", "{\"name\":\"Red\"}");
    SharedBroker.send(teams, "blue", "not JSON");
    // Only the short partition has the reference.
    SharedBroker.sendAll(
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    new ProducerRecord<>(
                        players,
                        i == 299 ? 2 : i % 2,
                        ("p" + i).getBytes(UTF_8),
                        (i == 299 ? "{\"side\":\"red\"}" : "{}").getBytes(UTF_8)))
            .toList());
    String group = prefix + "group";
    Path client =
        Files.writeString(
            Folders.fresh("suggest").resolve("client.properties"),
            "group.id=%s\nenable.auto.commit=true\nallow.auto.create.topics=true\nssl.key.password=hush"
                .formatted(group));

    try (Program draft =
            suggest(
                "--consumer-config", client, "--max-records", 21, "--topic", teams, players, idle);
        Program missing = suggest("--consumer-config", client, "--topic", prefix + "none")) {
      draft.succeeds();
      assertThat(draft.err())
          .contains(
              players + ", from the first 21 records:",
              idle + " has no records",
              "1 record of " + teams + " cannot be read");
      assertThat(draft.out() + draft.err()).doesNotContain("hush", group);
      assertThat(SinkSettings.read(draft.outFile()))
          .containsEntry("topics", teams + "," + players)
          .containsEntry("kafka.bootstrap.servers", SharedBroker.bootstrapServers())
          .containsEntry("kafka.ssl.key.password", "${env:SEDIMENT_SSL_KEY_PASSWORD}")
          .containsEntry("mappings.player_side.to", "team:{side?}");
      assertThat(missing.exitCode()).isEqualTo(1);
      assertThat(missing.err()).hasLineCount(1).contains("there is no topic " + prefix + "none");
    }
    assertThat(SharedBroker.admin().listTopics().names().get()).doesNotContain(prefix + "none");
    assertThat(
            SharedBroker.admin()
                .listConsumerGroupOffsets(group)
                .partitionsToOffsetAndMetadata()
                .get())
        .isEmpty();
  }

  @Test
  void aDraftFromAvroWithBinaryKeysRunsInAWorker() throws Exception {
    String people = topic("people", 2);
    Schema person =
        SchemaBuilder.struct()
            .name("Person")
            .field("id", Schema.INT64_SCHEMA)
            .field("name", Schema.STRING_SCHEMA)
            .field("manager_id", Schema.OPTIONAL_INT64_SCHEMA);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (AvroConverter avro = new AvroConverter()) {
      avro.configure(Map.of("schema.registry.url", SharedRegistry.url()), false);
      for (long id = 1; id <= 2; id++) {
        Struct row =
            new Struct(person)
                .put("id", id)
                .put("name", "P" + id)
                .put("manager_id", id == 2 ? 1L : null);
        byte[] key = ByteBuffer.allocate(Long.BYTES).putLong(id).array();
        records.add(new ProducerRecord<>(people, key, avro.fromConnectData(people, person, row)));
      }
    }
    SharedBroker.sendAll(records);

    String nobody = "http://127.0.0.1:" + Ports.free();
    try (Program draft = suggest("--schema-registry", SharedRegistry.url(), "--topic", people);
        Program without = suggest("--topic", people);
        Program away = suggest("--schema-registry", nobody, "--topic", people)) {
      draft.succeeds();
      try (Sink sink =
          Sink.start(SharedBroker.worker(), "suggest", SinkSettings.read(draft.outFile()))) {
        sink.awaitGraph(
            "{'id':'person:1','type':'person','name':'P1','properties':{'id':1,'name':'P1','manager_id':null}}",
            "{'id':'person:2','type':'person','name':'P2','properties':{'id':2,'name':'P2','manager_id':1}}",
            "{'id':'person_manager:2','from':'person:2','type':'HAS_MANAGER','to':'person:1','properties':{}}");
      }
      assertThat(without.exitCode()).isEqualTo(1);
      assertThat(without.err()).hasLineCount(1).contains("pass --schema-registry");
      assertThat(away.exitCode()).isEqualTo(1);
      assertThat(away.err())
          .hasLineCount(1)
          .contains(nobody, "cannot be reached")
          .doesNotContain("Exception");
    }
  }

  private String topic(String name, int partitions) {
    SharedBroker.createTopic(new NewTopic(prefix + name, partitions, (short) 1));
    return prefix + name;
  }

  private static Program suggest(Object... options) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of(SEDIMENT, "suggest", "--bootstrap-server", SharedBroker.bootstrapServers()));
    command.addAll(List.of(options));
    return Program.start(command.toArray());
  }
}
