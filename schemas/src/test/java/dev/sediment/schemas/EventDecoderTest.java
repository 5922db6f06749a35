package dev.sediment.schemas;

import static dev.sediment.schemas.Samples.json;
import static dev.sediment.schemas.Samples.nested;
import static dev.sediment.schemas.Samples.one;
import static dev.sediment.schemas.Samples.withProperties;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventDecoderTest {
  private static final Change PLAIN = new Change.UpsertEntity(Entity.of("a", "t"));

  @Test
  void readsEveryFieldOfAnEntity() {
    PropertyMap properties = PropertyMap.parse("{\"a\":[1,2.50,{\"b\":null}],\"é\":\"😀\"}");
    assertThat(one(Samples.VALID.get(0)))
        .isEqualTo(
            new Change.UpsertEntity(new Entity("h", "host", "C", "n", "f", "s", -1, properties)));
  }

  @Test
  void readsEachKindOfChange() {
    assertThat(one("{'from':7,'type':'T','to':'7'}"))
        .isEqualTo(new Change.UpsertRelationship(Relationship.of("7", "T", "7")));
    assertThat(one("{'op':'Delete','id':123456789012345678901234567890}"))
        .isEqualTo(new Change.DeleteEntity("123456789012345678901234567890"));
    assertThat(one("{'op':'delete','id':'a','detach':true}"))
        .isEqualTo(new Change.DetachEntity("a"));
    assertThat(one("{'op':'delete','kind':'RELATIONSHIP','id':'r'}"))
        .isEqualTo(one("{'op':'delete','id':'r','from':'a','type':'T','to':'b'}"))
        .isEqualTo(new Change.DeleteRelationship("r"));
    assertThat(one("{'op':'delete','from':'a','type':'T','to':'b'}"))
        .isEqualTo(one("{'op':'delete','kind':'relationship','id':'~a~T~b'}"))
        .isEqualTo(new Change.DeleteRelationship("a", "T", "b"));
  }

  @Test
  void aPatchClearsWhatIsEmptyAndKeepsWhatIsNull() {
    assertThat(one("{'op':'patch','id':'a','type':'t','name':'','file':null,'content_hash':0}"))
        .isEqualTo(
            new Change.PatchEntity(Entity.of("a", "t"), Set.of(Field.NAME, Field.CONTENT_HASH)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFF \r\n{'id':'a','type':'t'}\n",
        "{'id':'b','id':'a','type':'t','name':'','properties':null,'op':null,'other':null}",
        "[{'id':'a','type':'t','properties':{ }}]",
        "{'schema':null,'payload':{'id':'a','type':'t'}}",
        "{'payload':{'id':'a','type':'t'},'schema':{'type':'struct','fields':[]}}",
        "[{'schema':null,'payload':{'id':'a','type':'t'}}]",
      })
  void ignoresWhatMeansNothing(String text) {
    assertThat(one(text)).isEqualTo(PLAIN);
  }

  @Test
  void keepsPropertiesAsTheyCame() {
    String properties = "{ 'n' : 1.10e+400, 'n2':123456789012345678901234567890.000 }";
    Entity entity = ((Change.UpsertEntity) one("\uFEFF" + withProperties(properties))).entity();
    assertThat(entity.properties().utf8()).isEqualTo(ByteBuffer.wrap(json(properties)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'id':'a','type':'t','colour':1}          | unknown field "colour": put data of your own under "properties", or declare "mappings"
          {'id':'a','type':'t','payload':'x'}       | unknown field "payload"
          {'id':'a'}                                | "type" is required
          {'type':'t'}                              | "id" is required
          {'id':'','type':'t'}                      | must not be empty
          {'id':1.5,'type':'t'}                     | "id" must be text or an integer, but it is the number 1.5
          {'id':'a','type':['t']}                   | "type" must be text, but it is an array
          {'id':'a','type':'t','properties':'{}'}   | "properties" must be an object
          {'id':'a','type':'t','content_hash':-1}   | from 0 to 2^64 - 1
          {'id':'a','type':'t','content_hash':18446744073709551616} | from 0 to 2^64 - 1
          {'id':'a','type':'t','detach':true}       | "detach" is allowed only
          {'id':'\\ud800','type':'t'}               | surrogate
          {'id':'a','type':'t','\\ud800':null}      | surrogate
          {'op':'merge','id':'a','type':'t'}        | upsert, patch or delete
          {'kind':'entity','id':'a','type':'t','to':'b'} | an entity has no
          {'op':'patch','id':'r','from':'a','type':'T'}  | "to" is required
          {'op':'delete','from':'a','to':'b'}       | "type" is required
          {'from':'a','type':'T','to':'b','name':'n'}    | a relationship has no "name"
          {'id':'~a~T~c','from':'a','type':'T','to':'b'} | derived
          [{'id':'a','type':'t'},7]                 | event 2 of the array: an event must be a JSON object
          {'id':'a','type':'t'}{}                   | more follows
          {'id':'a','type':'t','properties':{'a':   | not valid JSON
          {'id':'a','type':'t','properties':{'n':1e9999999999}} | exponent
          ` `                                       | empty
          null                                      | both null
          """)
  void namesTheCause(String text, String cause) {
    assertRefused(json(text), cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ff", "c080", "e08080", "eda080", "f4908080", "f0808080", "e282", "80"})
  void refusesMalformedUtf8(String hex) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(json("{'id':'a','type':'t','properties':{'x':'"));
    bytes.write(HexFormat.of().parseHex(hex));
    bytes.write(json("'}}"));
    assertRefused(bytes.toByteArray(), "not valid UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01",
        "-",
        "+1",
        "1.",
        ".5",
        "1e",
        "1e+",
        "1x",
        "NaN",
        "tru",
        "nulll",
        "True",
        "[1,]",
        "[,]",
        "[1}",
        "[1 2]",
        "{'a'}",
        "{'a':1,}",
        "{a:1}",
        "'\t'",
        "'\\x'",
        "'\\u12g4'",
        "\f1",
        "/**/1"
      })
  void refusesWhatIsNearlyJson(String value) {
    assertRefused(json(withProperties("{'v':" + value + "}")), "not valid JSON");
  }

  @Test
  void findsTheEndOfTextWhereverItsEscapesFall() {
    for (int before = 0; before < 20; before++) {
      String text = "#".repeat(before) + "\\\\\\'é\\u0021";
      assertThat(one("{'\\u0069d':'" + text + "','type':'t'}"))
          .isEqualTo(new Change.UpsertEntity(Entity.of("#".repeat(before) + "\\\"é!", "t")));
    }
  }

  @Test
  void holdsEachLimitExactly() {
    one("{'type':'t','id':'" + "é".repeat(2048) + "'}");
    assertRefused(json("{'type':'t','id':'x" + "é".repeat(2048) + "'}"), "4096");

    for (String form : List.of("%s", "[%s]", "{'schema':null,'payload':%s}")) {
      one(form.formatted(withProperties(nested(64))));
      assertRefused(json(form.formatted(withProperties(nested(65)))), "64 levels");
    }
    assertRefused(json("{'id':" + "[".repeat(1_000_000)), "64 levels");

    int room = Limits.RECORD_BYTES - withProperties("{'x':''}").length();
    one(withProperties("{'x':'" + "x".repeat(room) + "'}"));
    assertRefused(json(withProperties("{'x':'" + "x".repeat(room + 1) + "'}")), "16 MiB");
  }

  @Test
  void messagesAreShortAndOnOneLine() {
    assertThatThrownBy(() -> one("{'\\n\\u001b[2J" + "x".repeat(100_000) + "':1}"))
        .hasMessageContaining("\"\\u000A\\u001B[2Jxxx")
        .message()
        .hasSizeLessThan(300);
  }

  private static void assertRefused(byte[] json, String cause) {
    assertThatThrownBy(() -> EventDecoder.decode(json))
        .isInstanceOf(BadEventException.class)
        .hasMessageContaining(cause);
  }
}
