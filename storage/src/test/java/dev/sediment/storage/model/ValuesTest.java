package dev.sediment.storage.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.WriteBatch;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @Test
  void propertiesKeepEveryDigitAndTheLastOfEqualKeys() {
    PropertyMap properties =
        PropertyMap.parse(
            "{ \"a\": 1,\n\"b\": [1.10, -0.0, 1e400, null], \"a\": " + "9".repeat(2000) + "}");
    assertThat(properties.toJson())
        .isEqualTo("{\"a\":" + "9".repeat(2000) + ",\"b\":[1.10,-0.0,1e400,null]}");
    assertThat(properties.get("a")).isEqualTo(new BigInteger("9".repeat(2000)));
    assertThat(PropertyMap.parse("{\"\\u0061\":true}").get("a")).isEqualTo(true);
  }

  @Test
  void anyEscapeInAPropertySurvivesRewriting() {
    for (String text :
        List.of("\\ud800", "\\ud800x", "\\udc00\\ud800", "\\ud83d\\ude00", "\\u0000", "é😀")) {
      PropertyMap properties = PropertyMap.parse("{\"" + text + "\":\"" + text + "\"}");
      assertThat(PropertyMap.parse(properties.toJson()).toMap()).isEqualTo(properties.toMap());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[]", "{} {}", "{\"a\":}", "{\"a\":1e99999999999}", "{\"a\":\"\uD800\"}", " "})
  void onlyOneJsonObjectIsProperties(String json) {
    assertThatThrownBy(() -> PropertyMap.parse(json)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void valuesWithNoJsonFormOrTooDeepAreRefused() {
    assertThatThrownBy(() -> PropertyMap.of(Map.of("a", Double.NaN))).hasMessageContaining("NaN");
    assertThatThrownBy(() -> PropertyMap.of(Map.of("a", Instant.EPOCH)))
        .hasMessageContaining("java.time.Instant");
    assertThat(PropertyMap.parse("{\"a\":" + "[".repeat(63) + "]".repeat(63) + "}").toJson())
        .hasSize(132);
    assertThatThrownBy(() -> PropertyMap.parse("{\"a\":" + "[".repeat(64) + "]".repeat(64) + "}"))
        .hasMessageContaining("64");
  }

  @Test
  void textsAreLimitedInBytesAndMustBeUnicode() {
    assertThat(Entity.of("😀".repeat(1024), "t").withName("").name()).isNull();
    assertThatThrownBy(() -> Entity.of("é".repeat(2049), "t"))
        .hasMessage("\"id\" has 4098 bytes; the limit is 4096");
    assertThatThrownBy(() -> Entity.of("a", "\uD800"))
        .hasMessageContaining("\"type\" is not valid Unicode");
    assertThatThrownBy(() -> Relationship.of("a", "t", ""))
        .hasMessageContaining("\"to\" is required");
  }

  @Test
  void aDerivedIdSpellsItsTripleAndCannotBeMoved() {
    Relationship edge = Relationship.of("a~b", "%7E", "c%");
    assertThat(edge.id()).isEqualTo("~a%7Eb~%257E~c%25");
    assertThat(Relationship.parseDerivedId(edge.id())).contains(edge);
    assertThat(edge.withId(edge.id()).givenId()).isNull();
    assertThatThrownBy(() -> Relationship.of("a", "t", "b").withId(edge.id()))
        .hasMessageContaining("derived");
    for (String id : List.of("~", "~a~b", "~a~~c", "~a~b~c~", "~a~%~c", "x~a~b~c")) {
      assertThat(Relationship.parseDerivedId(id)).isEmpty();
    }
  }

  @Test
  void longValuesThatShareAnIndexKeyAndBrokenTextFindOnlyThemselves(@TempDir Path directory) {
    String prefix = "1".repeat(80);
    try (GraphStore store =
        GraphStore.open(directory, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p")))) {
      WriteBatch.Builder batch = WriteBatch.builder().upsert(Entity.of("?", "?"));
      for (String value :
          List.of(
              prefix + "1",
              prefix + "2",
              '"' + prefix + "1\"",
              '"' + prefix + "2\"",
              "1e2147483647",
              "100")) {
        batch.upsert(
            Entity.of(value, "t").withProperties(PropertyMap.parse("{\"p\":" + value + "}")));
      }
      store.write(batch.build());
      store.flush();
      try (Snapshot graph = store.snapshot()) {
        assertThat(graph.entitiesByProperty("p", new BigDecimal(prefix + "1.00")))
            .extracting(Entity::id)
            .containsExactly(prefix + "1");
        assertThat(graph.entitiesByProperty("p", prefix + "2"))
            .extracting(Entity::id)
            .containsExactly('"' + prefix + "2\"");
        assertThat(graph.entitiesByProperty("p", 1e2))
            .extracting(Entity::id)
            .containsExactly("100");
        assertThat(graph.entity("\uD800")).isEmpty();
        assertThat(graph.entitiesByType("\uD800")).isEmpty();
      }
    }
  }
}
