package dev.sediment.connect.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/events.md through the connector's decoder. */
class EventsDocTest {
  private static final RecordDecoder DECODER = new RecordDecoder(Map.of());
  private static String page;

  @BeforeAll
  static void readPage() throws IOException {
    page = Files.readString(Path.of(System.getProperty("sediment.root"), "docs/events.md"));
  }

  @Test
  void theEventsLeaveTheGraphThatThePageShows(@TempDir Path folder) throws IOException {
    List<String> blocks = captures("(?s)```json\n(.*?)```", page);
    assertThat(blocks).as("events, the graph after them, and deletes").hasSize(3);

    try (GraphStore store = GraphStore.open(folder)) {
      apply(blocks.get(0), store);
      try (Snapshot graph = store.snapshot()) {
        assertThat(lines(graph))
            .containsExactlyInAnyOrderElementsOf(blocks.get(1).lines().toList());
        assertThat(graph.dangling(Set.of()))
            .map(DanglingRelationship::givenId)
            .containsExactly("call:17");
      }

      apply(blocks.get(2), store);
      try (Snapshot graph = store.snapshot()) {
        assertThat(graph.entities()).map(Entity::id).containsExactly("service:api");
        assertThat(graph.counts()).isEqualTo(new Counts(1, 0, 0));
      }
    }
  }

  @Test
  void eachTombstoneKeyDeletesWhatTheTableSays() {
    RecordDecoder relationshipTopic = new RecordDecoder(Map.of("relationship.topics", "t"));
    String table = captures("(?s)\\| key \\| deletes \\|\n(.*?)\n\n", page).get(0);
    List<String> rows = table.lines().filter(row -> row.startsWith("| `")).toList();
    assertThat(rows).isNotEmpty();

    for (String row : rows) {
      String[] cells = row.split("\\|", -1);
      String id = captures("`(.*?)`", cells[2]).get(0);
      Change ofRelationship = new Change.DeleteRelationship(id);
      Change expected =
          cells[2].startsWith(" The entity") ? new Change.DeleteEntity(id) : ofRelationship;
      for (String key : captures("`(.*?)`", cells[1])) {
        assertThat(DECODER.decode(record(key, null))).as(key).contains(expected);
        assertThat(relationshipTopic.decode(record(key, null)))
            .as(key)
            .containsExactly(ofRelationship);
      }
    }
    Records.assertBad(DECODER, record(null, null), "the key and the value are both null");
  }

  @Test
  void valuesWithASchemaBecomeTheExamplesOfTheTable() {
    String table = captures("(?s)\\| type \\| becomes \\| example \\|\n(.*?)\n\n", page).get(0);
    long micros = 1_772_357_400_123_456L;

    assertThat(captures("`(.*?)`", table))
        .containsExactly(
            fromEnvelope(
                "'name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}",
                "'EJo='"),
            fromEnvelope("'name':'org.apache.kafka.connect.data.Date'", 20_513),
            fromEnvelope("'name':'io.debezium.time.MicroTime'", 34_200_123_456L),
            fromEnvelope("'name':'io.debezium.time.MicroTime'", -3_600_000_000L),
            fromEnvelope("'name':'org.apache.kafka.connect.data.Timestamp'", micros / 1000),
            fromEnvelope("'name':'io.debezium.time.MicroTimestamp'", micros),
            fromStruct(Schema.BYTES_SCHEMA, new byte[] {-5, -1}),
            fromStruct(Schema.FLOAT64_SCHEMA, Double.NaN),
            fromEnvelope("'name':'io.debezium.time.MicroTimestamp'", Long.MAX_VALUE),
            fromEnvelope("'name':'io.debezium.data.Enum'", "'HEARTS'"),
            fromEnvelope("'name':'io.confluent.connect.avro.Union'", "{'string':null,'int':7}"),
            fromStruct(
                SchemaBuilder.map(Schema.INT32_SCHEMA, Schema.FLOAT64_SCHEMA), Map.of(7, 1.0)),
            fromStruct(SchemaBuilder.int32().optional().defaultValue(1), null));
  }

  /** Returns the JSON of a property that arrives in an envelope. JSON is written with ' for ". */
  private static String fromEnvelope(String schema, Object payload) {
    String event =
        String.format(
            "{'schema':{'fields':[{'field':'properties','fields':[{'field':'p',%s}]}]},"
                + "'payload':{'id':'a','type':'t','properties':{'p':%s}}}",
            schema, payload);
    return property(record(null, event.replace('\'', '"')));
  }

  /** Returns the JSON of a property that arrives in a Struct. */
  private static String fromStruct(Schema schema, Object value) {
    Schema properties = SchemaBuilder.struct().field("p", schema).build();
    Schema event =
        SchemaBuilder.struct()
            .field("type", Schema.STRING_SCHEMA)
            .field("properties", properties)
            .build();
    Struct struct =
        new Struct(event)
            .put("type", "t")
            .put("properties", new Struct(properties).put("p", value));
    return property(new SinkRecord("t", 0, null, "a", event, struct, 0));
  }

  private static String property(SinkRecord record) {
    String json =
        ((Change.UpsertEntity) DECODER.decode(record).get(0)).entity().properties().toJson();
    return json.substring("{\"p\":".length(), json.length() - 1);
  }

  private static void apply(String events, GraphStore store) {
    WriteBatch.Builder batch = WriteBatch.builder();
    events.lines().forEach(event -> DECODER.decode(record(null, event)).forEach(batch::add));
    store.write(batch.build());
  }

  private static SinkRecord record(String key, String value) {
    return new SinkRecord("t", 0, null, key, null, value == null ? null : value.getBytes(UTF_8), 0);
  }

  /** Returns each entity and relationship as queries write it. */
  private static List<String> lines(Snapshot graph) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().setRootValueSeparator("\n").createGenerator(text)) {
      for (Entity entity : graph.entities().toList()) {
        EventJson.write(out, entity);
      }
      for (Relationship relationship : graph.relationships().toList()) {
        EventJson.write(out, relationship);
      }
    }
    return text.toString().lines().toList();
  }

  private static List<String> captures(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
