package dev.sediment.connect.mapping;

import static dev.sediment.connect.records.Records.mapping;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.connect.GraphSinkConnector;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.connect.records.Records;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id={id}                          | type       | needs a type
          type=t;topic=                    | topic      | needs a topic
          type=t;topic=a,b                 | topic      | one topic
          type=t;id=x:{id                  | id         | never closed
          type=t;id=x:id}                  | id         | closes nothing
          type=t;id={}                     | id         | empty
          type=t;id={a}{b}                 | id         | same id
          type=t;name={a..b}               | name       | empty
          type=t;from={a}                  | to         | both from and to
          type=t;from={a};to={b};name={n}  | name       | only an entity
          type=t;from={a};to={b};id=~{a}   | id         | derived
          type=t;op=merge                  | op         | upsert, patch or delete
          type=t;kind=node                 | kind       | entity or relationship
          type=t;content_hash=abc          | content_hash | integer
          type=t;properties=a,-b           | properties | without *
          type=t;properties=a:x,b:x        | properties | two properties
          type=t;properties=*,a,-a         | properties | both listed and excluded
          type=t;properties=*,-a.b         | properties | top-level
          type=t;properties={a}            | properties | not a field
          type=t;when=row.a = 1            | when       | column 7
          type=t;when=row.a = 1            | when       | to compare values, write ==
          type=t;when=status == 1          | when       | write row.status
          type=t;when=topic                | when       | must give true or false
          type=t;delete.when=size(row)     | delete.when | must give true or false
          type=t;row=valeu                 | row        | undeclared reference
          type=t;key=row.                  | key        | malformed at column
          type=t;property.a.b=1 +          | property.a.b | malformed at column
          type=t;property.=1               | property.  | unknown setting
          type=t;id=user:{=row.a = 1}      | id         | column 14
          type=t;id={={1: 2}               | id         | never closed
          type=t;id={=1}{a}                | id         | same id
          type=t;properties=a.*,-b.c       | properties | top-level
          type=t;properties=a.*,-b         | properties | without *
          type=t;topic.regex=t             | topic.regex | not both
          type=t;topic=;topic.regex=a(     | topic.regex | malformed
          type=t;mode=fast                 | mode       | must be direct
          type=t;nmae={a}                  | nmae       | unknown setting
          """)
  void refusesAMappingThatCannotWork(String lines, String key, String cause) {
    Map<String, String> settings = mapping(lines.split(";"));
    assertOnlyError(settings, "mappings.m." + key, cause);
    assertThatThrownBy(() -> new RecordDecoder(settings))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void looksAtTheOtherSettings() {
    Map<String, String> settings = Records.settings(MappingTest.ORDERS + "topics.regex=[st]");
    assertThat(RecordDecoder.validate(settings)).isEmpty();

    settings = mapping("type=t");
    settings.put("topics", "other");
    assertOnlyError(settings, "mappings.m.topic", "does not read");
    settings.put("transforms", "rename");
    settings.put("mappings.n.type", "t");
    assertOnlyError(settings, "mappings.n.type", "not listed");
    settings.put("mappings.n.topic", "t");
    settings.put("mappings", "m,n");
    assertOnlyError(settings, "mappings.n.id", "the same entities");
    settings.put("mappings.n.when", "row.kind == 1");
    assertThat(RecordDecoder.validate(settings)).isEmpty();

    settings = mapping("type=t", "mode=direct", "topic=", "topic.regex=t.+");
    settings.put("topics", "t");
    assertOnlyError(settings, "mappings.m.topic.regex", "does not read");
    settings.put("topics", "t,t1");
    assertThat(RecordDecoder.validate(settings)).isEmpty();
  }

  @Test
  void theConnectorReportsEachErrorOnItsSetting() {
    assertThat(new GraphSinkConnector().validate(mapping("type=t", "id={id")).configValues())
        .filteredOn(value -> value.name().equals("mappings.m.id"))
        .flatMap(ConfigValue::errorMessages)
        .singleElement()
        .asString()
        .contains("never closed");
  }

  private static void assertOnlyError(Map<String, String> settings, String key, String cause) {
    Map<String, List<String>> errors = RecordDecoder.validate(settings);
    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).singleElement().asString().startsWith(key).contains(cause);
  }
}
