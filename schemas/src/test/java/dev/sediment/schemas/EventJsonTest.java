package dev.sediment.schemas;

import static dev.sediment.schemas.Samples.one;
import static dev.sediment.schemas.Samples.withProperties;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Relationship;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EventJsonTest {
  static Stream<String> events() {
    return Stream.concat(Samples.VALID.stream(), Stream.of(withProperties(Samples.nested(64))));
  }

  @ParameterizedTest
  @MethodSource("events")
  void anEventReadsBackUnchanged(String event) throws IOException {
    Change change = one(event);
    try (EventFile file = EventFile.of(new ByteArrayInputStream(EventJson.toEvent(change)), "-")) {
      assertThat(file.next()).isEqualTo(change);
    }
  }

  @Test
  void aDerivedIdIsInAnswersButNotInEvents() throws IOException {
    Relationship runs = Relationship.of("a", "RUNS", "b");
    StringWriter answer = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(answer)) {
      EventJson.write(out, runs);
    }
    assertThat(answer.toString().replace('"', '\''))
        .isEqualTo("{'id':'~a~RUNS~b','from':'a','type':'RUNS','to':'b','properties':{}}");
    assertThat(EventJson.toEvent(new Change.UpsertRelationship(runs)))
        .isEqualTo(Samples.json("{'from':'a','type':'RUNS','to':'b','properties':{}}"));
  }

  @Test
  void charactersBeyondSixteenBitsAreWrittenAsThemselves() {
    for (String text : new String[] {"😀".repeat(1000), "x" + "😀".repeat(1000)}) {
      String event = "{'id':'%s','type':'t','properties':{'s':'%1$s%1$s%1$s'}}".formatted(text);
      assertThat(EventJson.toEvent(one(event))).isEqualTo(Samples.json(event));
    }
  }

  @Test
  void bothSpellingsOfARelationshipHaveOneKey() {
    assertThat(EventKeys.of(one("{'from':'a','type':'T','to':'b'}")))
        .isEqualTo(EventKeys.of(one("{'op':'delete','kind':'relationship','id':'~a~T~b'}")));
    assertThat(EventKeys.of(one("{'id':'r','from':'a','type':'T','to':'b'}"))).isEqualTo("r");
  }

  @Test
  void propertiesLoseTheirBlanksAndAllButTheLastOfEqualKeys() {
    // "Aa" and "BB" have the same hash code.
    String given =
        "{ 'a':1,\n'Aa':['a','a',{'x':1,'\\u0078':2.50}], 'BB':'} \\' ', 'a' : {'a':1e3}, 'z':{}}";
    assertThat(EventJson.toEvent(one(withProperties(given))))
        .isEqualTo(
            Samples.json(
                withProperties(
                    "{'Aa':['a','a',{'\\u0078':2.50}],'BB':'} \\' ','a':{'a':1e3},'z':{}}")));
  }
}
