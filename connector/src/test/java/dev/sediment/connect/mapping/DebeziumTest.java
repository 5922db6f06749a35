package dev.sediment.connect.mapping;

import static dev.sediment.connect.records.Records.assertBad;
import static dev.sediment.connect.records.Records.events;
import static dev.sediment.connect.records.Records.mapping;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.connect.records.Records;
import dev.sediment.connect.records.Records.Form;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DebeziumTest {
  private static final String SOURCE = "'source':{'connector':'postgresql'},'ts_ms':1";

  private final RecordDecoder orders = new RecordDecoder(Records.settings(MappingTest.ORDERS));
  private final RecordDecoder rows =
      new RecordDecoder(mapping("type=row", "id=row:{id}", "properties=*"));

  @ParameterizedTest
  @EnumSource
  void recordedStreamsGiveTheirRows(Form form) throws IOException {
    for (String file : List.of("mysql-no-schema.jsonl", "mysql-with-schema.txt")) {
      for (String line : shared(file).lines().toList()) {
        JsonNode json = new ObjectMapper().readTree(line);
        JsonNode change = json.has("payload") ? json.get("payload") : json;
        boolean deleted = change.get("after").isNull();
        JsonNode row = change.get(deleted ? "before" : "after");
        String id = "row:" + row.get("id");
        PropertyMap properties = PropertyMap.parse(row.toString());
        assertThat(rows.decode(form.record("{'id':" + row.get("id") + "}", line)))
            .containsExactly(
                deleted
                    ? new Change.DeleteEntity(id)
                    : new Change.UpsertEntity(Entity.of(id, "row").withProperties(properties)));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPlaceholderKeepsTheStoredValue(Form form) throws IOException {
    RecordDecoder authors =
        new RecordDecoder(mapping("type=a", "name={biography}", "properties=*,-dob"));
    assertThat(
            authors.decode(
                form.record(shared("toast-update.key.json"), shared("toast-update.value.json"))))
        .isEqualTo(
            events(
                "{'op':'patch','id':1001,'type':'a',"
                    + "'properties':{'id':1001,'first_name':'Tom','last_name':'Wolfe'}}"));
  }

  @Test
  void aPatchForAPlaceholderStillClearsWhatIsNull() {
    RecordDecoder decoder =
        new RecordDecoder(mapping("type=a", "name={n}", "properties=*", "placeholder=???"));
    assertThat(decoder.decode(Form.BYTES.record("1", update("{'n':null,'big':'Pz8/'}"))))
        .isEqualTo(events("{'op':'patch','id':1,'type':'a','name':'','properties':{'n':null}}"));
    String toastedEnd = update("{'id':1,'customer_id':'__debezium_unavailable_value'}");
    assertBad(orders, Form.BYTES.record("1", toastedEnd), "REPLICA IDENTITY FULL");
  }

  @ParameterizedTest
  @EnumSource
  void aDeleteNeverTrustsTheRowBefore(Form form) {
    String delete = "{'op':'d','before':{'id':0,'customer_id':0},'after':null," + SOURCE + "}";
    assertThat(orders.decode(form.record("{'id':5}", delete)))
        .isEqualTo(orders.decode(form.record("{'id':5}", "{'id':0,'__deleted':'true'}")))
        .containsExactly(
            new Change.DeleteEntity("order:5"), new Change.DeleteRelationship("placed:5"));
    assertBad(orders, form.record(null, delete), "no key");
  }

  @Test
  void aMisspeltForeignKeyIsAnErrorUnlessItIsOptional() {
    assertBad(orders, Form.BYTES.record("1", update("{'id':1}")), "{customer_id}", "no such field");
    RecordDecoder lenient = new RecordDecoder(mapping("type=T", "from={added?}", "to={id}"));
    assertThat(lenient.decode(Form.BYTES.record("1", update("{'id':1}"))))
        .containsExactly(new Change.DeleteRelationship("m:1"));
  }

  @ParameterizedTest
  @EnumSource
  void skipsWhatChangesNoRowOnAnyTopic(Form form) throws IOException {
    for (RecordDecoder decoder : List.of(orders, new RecordDecoder(Map.of()))) {
      assertThat(decoder.decode(form.record("{'serverName':'shop'}", "{'ts_ms':1}"))).isEmpty();
      for (String value :
          List.of(
              "{'op':'m','message':{'prefix':'p','content':'eA=='}," + SOURCE + "}",
              "{'status':'BEGIN','id':'1','event_count':null,'data_collections':null,'ts_ms':1}",
              "{'ddl':'DROP INDEX i','tableChanges':[]," + SOURCE + "}")) {
        assertThat(decoder.decode(form.record(null, value))).isEmpty();
      }
      assertBad(decoder, form.record(null, shared("truncate.json")), "truncate", "names no rows");
    }
  }

  @Test
  void aChangeOnAnUnmappedTopicAsksForAMapping() {
    assertBad(new RecordDecoder(Map.of()), Form.BYTES.record("1", update("{}")), "\"mappings\"");
  }

  @Test
  void aRowThatOnlyLooksLikeAnEnvelopeIsARow() {
    String row = "{'id':1,'op':'d','before':'old','after':'new','source':'app'}";
    assertThat(rows.decode(Form.BYTES.record("1", row)))
        .isEqualTo(events("{'id':'row:1','type':'row','properties':" + row + "}"));
  }

  private static String update(String after) {
    return "{'op':'u','before':null,'after':" + after + "," + SOURCE + "}";
  }

  private static String shared(String name) throws IOException {
    Path file = Path.of(System.getProperty("sediment.shared"), "data/debezium", name);
    assumeTrue(Files.exists(file), () -> file + " is missing");
    return Files.readString(file);
  }
}
