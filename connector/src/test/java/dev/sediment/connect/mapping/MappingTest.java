package dev.sediment.connect.mapping;

import static dev.sediment.connect.records.Records.assertBad;
import static dev.sediment.connect.records.Records.events;
import static dev.sediment.connect.records.Records.mapping;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.connect.records.Records;
import dev.sediment.connect.records.Records.Form;
import dev.sediment.storage.model.Change;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MappingTest {
  static final String ORDERS =
      """
      mappings=order,placed
      mappings.order.topic=t
      mappings.order.type=order
      mappings.order.id=order:{id}
      mappings.order.name={number}
      mappings.order.properties=*
      mappings.placed.topic=t
      mappings.placed.type=PLACED
      mappings.placed.from=customer:{customer_id}
      mappings.placed.to=order:{id}
      mappings.placed.properties=channel
      """;

  private final RecordDecoder orders = new RecordDecoder(Records.settings(ORDERS));

  @ParameterizedTest
  @EnumSource
  void everyMappingOfTheTopicApplies(Form form) {
    String row = "{'id':1,'number':77,'customer_id':'c:5','channel':null}";
    assertThat(orders.decode(form.record("{'id':1}", row)))
        .isEqualTo(
            events(
                "{'id':'order:1','type':'order','name':'77','properties':" + row + "}",
                "{'id':'placed:1','from':'customer:c:5','type':'PLACED','to':'order:1',"
                    + "'properties':{'channel':null}}"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'id':1,'customer_id':null}", "{'id':1}"})
  void noForeignKeyRemovesTheRelationship(String row) {
    assertThat(orders.decode(Form.BYTES.record("1", row)))
        .endsWith(new Change.DeleteRelationship("placed:1"));
  }

  @ParameterizedTest
  @EnumSource
  void aTombstoneIsIdentifiedByItsKeyOrNotAtAll(Form form) {
    assertThat(orders.decode(form.record("{'id':1}", null)))
        .containsExactly(
            new Change.DeleteEntity("order:1"), new Change.DeleteRelationship("placed:1"));
    assertBad(orders, form.record("{'pk':1}", null), "mapping \"order\"", "{id}", "key");
    assertBad(orders, form.record("1", null), "only {key} can read");
    assertBad(orders, form.record(null, null), "no key");
    assertBad(orders, form.record(null, "{'id':1,'customer_id':2}"), "\"placed\"", "no key");
    assertBad(orders, form.record("1", "{'customer_id':2}"), "{id}", "no such field");
  }

  @ParameterizedTest
  @EnumSource
  void aCompositeKeyHasOneText(Form form) {
    RecordDecoder decoder = new RecordDecoder(mapping("type=t", "id=x:{key}"));
    for (String key : List.of("{'b':'p:q','a':1.50}", "{ 'a':1.5, 'b':'p:q' }")) {
      assertThat(decoder.decode(form.record(key, null)))
          .containsExactly(new Change.DeleteEntity("x:1.5:p%3Aq"));
    }
  }

  @Test
  void everyFieldCanBeATemplate() {
    RecordDecoder decoder =
        new RecordDecoder(
            mapping(
                "op={do}",
                "kind={what}",
                "id={key.k}/{a.b}",
                "type={t}",
                "class={{{t}}}",
                "name={`a.b`} {`key`}",
                "file=f",
                "source={s}",
                "content_hash={h}",
                "detach={d}"));
    String row = "'what':'entity','a':{'b':true},'t':'T','key':2,'s':null,'h':-1,'d':true";
    assertThat(decoder.decode(Form.BYTES.record("{'k':'k'}", "{'do':'PATCH'," + row + "}")))
        .isEqualTo(
            events(
                "{'op':'patch','id':'k/true','type':'T','class':'{T}','file':'f','source':'',"
                    + "'content_hash':18446744073709551615}"));
    assertThat(decoder.decode(Form.BYTES.record("{'k':'k'}", "{'do':'delete'," + row + "}")))
        .containsExactly(new Change.DetachEntity("k/true"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          *                    | {'a':1,'b':{'c':2.50},'x,y':null}
          a, `x,y`, missing    | {'a':1,'x,y':null}
          *,-b,-`x,y`          | {'a':1}
          -b                   | {'a':1,'x,y':null}
          *,a:z,-b             | {'z':1,'x,y':null}
          b.c,b.c:d,key.k:pk   | {'c':2.50,'d':2.50,'pk':9}
          """)
  void selectsProperties(String selection, String expected) {
    RecordDecoder decoder = new RecordDecoder(mapping("type=t", "properties=" + selection));
    assertThat(decoder.decode(Form.BYTES.record("{'k':9}", "{'a':1,'b':{'c':2.50},'x,y':null}")))
        .isEqualTo(events("{'id':9,'type':'t','properties':" + expected + "}"));
  }

  @Test
  void aKeylessTopicNeedsOnlyAnIdTemplate() {
    RecordDecoder decoder =
        new RecordDecoder(mapping("type=T", "id={a}:{b}", "from={a}", "to={b}"));
    assertThat(decoder.decode(Form.BYTES.record(null, "[{'a':1,'b':2},{'a':1,'b':null}]")))
        .isEqualTo(events("{'id':'1:2','from':1,'type':'T','to':2}"));
  }

  @Test
  void severalRowsCannotShareAKey() {
    String rows = "[{'id':1,'customer_id':1},{'id':2,'customer_id':1}]";
    assertBad(orders, Form.BYTES.record("1", rows), "several rows");
  }

  @Test
  void aPatchThatLacksAnEndLeavesTheRelationship() {
    RecordDecoder decoder = new RecordDecoder(mapping("op=patch", "type=T", "from={a}", "to={b}"));
    assertThat(decoder.decode(Form.BYTES.record("1", "{'a':1}"))).isEmpty();
  }
}
