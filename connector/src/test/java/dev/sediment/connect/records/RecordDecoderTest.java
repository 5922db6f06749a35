package dev.sediment.connect.records;

import static dev.sediment.connect.records.Records.assertBad;
import static dev.sediment.connect.records.Records.events;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.connect.records.Records.Form;
import dev.sediment.storage.model.Change;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordDecoderTest {
  private final RecordDecoder decoder = new RecordDecoder(Map.of());

  @ParameterizedTest
  @EnumSource
  void anEventIsTheSameInEveryForm(Form form) {
    String payload = "{'id':7,'type':'t','name':null,'properties':{'n':[1,2],'s':'é😀'}}";
    String wrapped =
        "{'schema':{'type':'struct','fields':[{'field':'id','type':'int32'},"
            + "{'field':'type','type':'string'},"
            + "{'field':'name','type':'string','optional':true,'default':'x'},"
            + "{'field':'properties','type':'struct','fields':[{'field':'s','type':'string'},"
            + "{'field':'n','type':'array','items':{'type':'int16'}}]}]},'payload':"
            + payload
            + "}";
    for (String value : List.of(payload, wrapped, "[" + payload + "]")) {
      assertThat(decoder.decode(form.record(null, value)))
          .isEqualTo(events("{'id':'7','type':'t','properties':{'n':[1,2],'s':'é😀'}}"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aKeyIsTheSameInEveryForm(Form form) {
    for (String key : List.of("7", "'7'", "{'id':7}", "{'schema':{'type':'int64'},'payload':7}")) {
      assertThat(decoder.decode(form.record(key, "{'type':'t'}")))
          .isEqualTo(events("{'id':'7','type':'t'}"));
      assertThat(decoder.decode(form.record(key, null)))
          .containsExactly(new Change.DeleteEntity("7"));
      assertThat(decoder.decode(form.record(key, "null")))
          .containsExactly(new Change.DeleteEntity("7"));
    }
    assertThat(decoder.decode(form.record("{'from':1,'type':'T','to':'b'}", null)))
        .containsExactly(new Change.DeleteRelationship("1", "T", "b"));
    assertBad(decoder, form.record("{'order':1}", null), "tombstone's key", "\"order\"");
    assertBad(decoder, form.record(null, null), "both null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"host:web-1", "007", "{ABC-123}", " a b ", "1.50", "null"})
  void otherTextIsTheKeyAsItStands(String key) {
    assertThat(decoder.decode(Form.BYTES.record(key, null)))
        .containsExactly(new Change.DeleteEntity(key));
  }

  @Test
  void aKeyThatNothingNeedsIsNotRead() {
    SchemaAndValue binary = new SchemaAndValue(null, new byte[] {-1, -2});
    assertThat(decoder.decode(Records.record(binary, Form.TEXT.convert("{'id':'a','type':'t'}"))))
        .hasSize(1);
    assertBad(decoder, Records.record(binary, SchemaAndValue.NULL), "key", "UTF-8");
  }

  @Test
  void aRelationshipTopicChangesTheDefaultKindUnderEitherName() {
    RecordDecoder edges = new RecordDecoder(Map.of("relationship.topics", "other, t"));
    SinkRecord tombstone = Form.TEXT.record("r", null);
    SinkRecord renamed = tombstone.newRecord("new", 0, null, "r", null, null, null);
    assertThat(edges.decode(tombstone))
        .isEqualTo(edges.decode(renamed))
        .containsExactly(new Change.DeleteRelationship("r"));
    assertThat(edges.decode(Form.TEXT.record("{'kind':'entity','id':'e'}", null)))
        .containsExactly(new Change.DeleteEntity("e"));
  }

  @Test
  void aTombstoneOnAPublishedKeyDeletesThatRelationship() {
    assertThat(decoder.decode(Form.BYTES.record("~a~T~b", null)))
        .contains(new Change.DeleteRelationship("a", "T", "b"));
  }

  @Test
  void aStructMayHoldItsPropertiesAsJsonText() {
    Schema schema =
        SchemaBuilder.struct()
            .field("type", Schema.STRING_SCHEMA)
            .field("content_hash", Schema.INT64_SCHEMA)
            .field("properties", Schema.STRING_SCHEMA);
    Struct struct = new Struct(schema).put("type", "t").put("content_hash", -1L);
    SinkRecord record = new SinkRecord("t", 0, null, 7L, schema, struct, 0);
    struct.put("properties", "{\"a\":{\"b\":1.10}}");
    assertThat(decoder.decode(record))
        .isEqualTo(
            events(
                "{'id':7,'type':'t','content_hash':18446744073709551615,"
                    + "'properties':{'a':{'b':1.10}}}"));
    struct.put("properties", "{");
    assertBad(decoder, record, "properties", "not valid JSON");
  }

  @Test
  void aDoubleComesBackWithNoDigitsAdded() {
    assertThat(decoder.decode(Form.MAP.record("1", "{'type':'t','properties':{'n':2.0E23}}")))
        .isEqualTo(events("{'id':1,'type':'t','properties':{'n':2.0E23}}"));
  }

  @Test
  void whateverAConverterGivesIsAtWorstABadRecord() {
    Map<String, Object> cycle = new HashMap<>();
    cycle.put("properties", cycle);
    assertBad(decoder, schemaless(cycle), "64 levels");
    assertBad(decoder, schemaless(new Object()), "java.lang.Object");
    assertBad(decoder, schemaless(7), "must be a JSON object");
    assertBad(decoder, schemaless("{\"id\":\"\uD800\"}"), "surrogate");
    assertBad(decoder, schemaless(Map.of("properties", Map.of("\uD800", 1))), "surrogate");
    assertBad(decoder, schemaless(new byte[] {0, 0, 0, 0, 1, 2}), "AvroConverter");
    List<String> huge = Collections.nCopies(1_000_000, "x".repeat(1000));
    assertBad(decoder, schemaless(Map.of("properties", Map.of("x", huge))), "16 MiB");
  }

  private static SinkRecord schemaless(Object value) {
    return new SinkRecord("t", 0, null, null, null, value, 0);
  }
}
