package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MapCommandTest {
  private static final Path ROOT = Path.of(System.getProperty("sediment.root"));
  private static final Path SHOP = ROOT.resolve("config/debezium-sink.json");
  private static final String PEOPLE =
      """
      mappings=p
      mappings.p.topic=people
      mappings.p.type=personn\\u00e9
      """;

  @TempDir Path folder;

  @Test
  void printsWhatTheManualShows() throws IOException {
    List<String> events =
        Outcome.of("map", SHOP, ROOT.resolve("config/debezium-samples.jsonl")).results();
    assertThat(events).hasSize(5);
    assertThat(Files.readAllLines(ROOT.resolve("docs/mappings.md"))).containsSequence(events);
  }

  @Test
  void readsSettingsInEachForm() throws IOException {
    String flat = "{'mappings':'p','mappings.p.topic':'people','mappings.p.type':'personné'}";
    for (Path config :
        List.of(
            file(PEOPLE),
            Files.writeString(folder.resolve("notepad"), PEOPLE.replace("\n", "\r\n"), UTF_16),
            file(flat),
            file("\uFEFF{'name':'n','config':" + flat + "}"))) {
      assertThat(map(config, "{'id':1}")).containsExactly(person("1"));
    }
  }

  @Test
  void readsSamplesInEachForm() throws IOException {
    String samples =
        """
        {'key':'a','value':{}}
        {'topic':'people','partition':0,'key':'{\\'k\\':2}','payload':'{}'}
        {'schema':{'type':'struct','fields':[]},'payload':{'id':3}}
        {'op':'d','before':{'id':4},'after':null}
        """;
    assertThat(map(file(PEOPLE), samples))
        .containsExactly(person("a"), person("2"), person("3"), "{'op':'delete','id':'4'}");
    assertThat(map(file(PEOPLE), "{'id':1,'b':2,'a':3}", "--key=a,b"))
        .containsExactly(person("3:2"));
  }

  @Test
  void findsTheTopicOfAValueAlone() throws IOException {
    String row = "{'sku':'tea','title':'Tea'}";
    String source = "{'name':'shop','schema':'public','table':'products'}";
    assertThat(map(SHOP, row, "--topic=shop.public.products"))
        .isEqualTo(map(SHOP, "{'op':'c','after':" + row + ",'source':" + source + "}"))
        .containsExactly("{'id':'product:tea','type':'product','name':'Tea','properties':{}}");
    assertThat(Outcome.of("map", SHOP, file(row)).err()).contains("line 1", "--topic");
    assertThat(Outcome.of("map", SHOP, file("{'topic':'t','value':{},'note':1}")).err())
        .contains("a record has no field \"note\"");
  }

  @Test
  void takesSeveralFilesWhoseNamesAreTheirTopics() throws IOException {
    Path config =
        file(PEOPLE.replace("=p\n", "=p,q\n") + "mappings.q.topic=pets\nmappings.q.type=pet");
    Path people = Files.writeString(folder.resolve("people.jsonl"), "{\"id\":1}");
    Path pets = Files.writeString(folder.resolve("pets.json"), "{\"id\":2}");
    assertThat(Outcome.of("map", config, people, pets).results())
        .map(event -> event.replace('"', '\''))
        .containsExactly(person("1"), "{'id':'2','type':'pet','properties':{}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "not json",
        "id, name, age",
        "[INFO] the dump begins",
        "{'id':7",
        "{'id':7,",
        "{'id':7,'name':'cut sho",
        "{'id' {'a':1}, 'b':2}",
        "{id:7} and more",
        "{\n  'id' {\n    'a': 1\n  },\n  'b': 2\n}"
      })
  void whatIsNotJsonCountsOnceAndHidesNoGoodRecord(String bad) throws IOException {
    Outcome outcome = Outcome.of("map", file(PEOPLE), file(bad + "\n" + bad + "\n{'id':1}\n"));
    assertThat(outcome.out().replace('"', '\'')).isEqualTo(person("1") + "\n");
    assertThat(outcome.err())
        .hasLineCount(3)
        .contains("line 1: not valid JSON", "line " + (bad.lines().count() + 1) + ": not valid")
        .endsWith("sediment: 2 bad records\n")
        .doesNotContain("byte");
  }

  @Test
  void reportsEveryBadRecordAndGoesOn() throws IOException {
    Path samples = file("{'n':1}\n\n{'id':2}\n{'id' 3}\n");
    Outcome outcome = Outcome.of("map", file(PEOPLE), samples);
    assertThat(outcome.out().replace('"', '\'')).isEqualTo(person("2") + "\n");
    assertThat(outcome.err())
        .contains(samples + ", line 1: mapping \"p\"", "line 4: not valid JSON", "2 bad records");
    assertThat(outcome.code()).isEqualTo(1);
  }

  @Test
  void warnsOfAFieldThatNoSampleHasHoweverFewTheyAre() throws IOException {
    Path config = file(PEOPLE + "mappings.p.properties=born_in,age");
    Outcome outcome = Outcome.of("map", config, file("{'id':1,'bornIn':'Oslo','age':null}"));
    assertThat(outcome.results()).hasSize(1);
    assertThat(outcome.err().lines())
        .containsExactly(
            "Warning field_never_seen: mappings.p.properties names the field \"born_in\", but no"
                + " record of topic \"people\" has had it; the nearest field that they have is"
                + " \"bornIn\"");
    assertThat(Outcome.of("map", SHOP, ROOT.resolve("config/debezium-samples.jsonl")).err())
        .isEmpty();
  }

  @Test
  void aSampleMaySayWhereItCameFrom() throws IOException {
    Path config = file(PEOPLE + "mappings.p.property.p=[partition, offset, time, headers]");
    String samples =
        """
        {'key':'a','value':{},'partition':2,'timestamp':1500,'headers':{'h':7}}
        {'key':'b','value':{},'partition':2,'timestamp':'2026-03-01T10:30:00+01:00'}
        {'key':'c','payload':'{}','offset':9,'ts':-1,'headers':['h','x','h','y']}
        """;
    assertThat(map(config, samples))
        .map(event -> event.substring(event.indexOf('['), event.indexOf(']') + 1))
        .containsExactly(
            "[2,0,'1970-01-01T00:00:01.500Z',{'h':'7'}]",
            "[2,1,'2026-03-01T09:30:00Z',{}]",
            "[0,9,null,{'h':'y'}]");
    assertThat(Outcome.of("map", config, file("{'key':'a','value':{},'partition':-1}")).err())
        .contains("the sample's \"partition\" must be an integer from 0");
  }

  @Test
  void theGraphHasTheGoodRecordsAndNoDanglingRelationship() throws IOException {
    Path config =
        file(
            PEOPLE.replace("=p\n", "=p,k\n")
                + "mappings.k.topic=people\nmappings.k.type=KNOWS\n"
                + "mappings.k.from={id}\nmappings.k.to={knows}");
    Path samples = file("{'id':1,'knows':2}\n{'id':2,'knows':[]}\n");
    Outcome outcome = Outcome.of("map", "--graph", config, samples);
    assertThat(outcome.out().replace('"', '\'')).isEqualTo(person("1") + "\n");
    assertThat(outcome.err()).contains("line 2", "1 bad record");
    assertThat(outcome.code()).isEqualTo(1);
  }

  @Test
  void notesAMappedTopicThatIsSpeltUnlikeThatOfTheSamples() throws IOException {
    Path config =
        file(PEOPLE.replace("=p\n", "=p,q\n") + "mappings.q.topic=People.\nmappings.q.type=t");
    assertThat(
            Outcome.of("map", config, file("{'topic':'people','key':1,'value':{}}")).err().lines())
        .containsExactly(
            "No sample has the mapped topic \"People.\", but some have the similar topic \"people\".");
  }

  @Test
  void refusesAnUnknownTimeFormat() throws IOException {
    Outcome.of("map", file(PEOPLE + "time.format=epoch"), file(""))
        .failsWithOneLine("time.format must be iso or iso-fixed");
  }

  @Test
  void refusesAMappingThatCannotWork() throws IOException {
    Outcome outcome = Outcome.of("map", file(PEOPLE + "mappings.p.id={a}{b}"), file(""));
    assertThat(outcome.err()).contains("mappings.p.id: different rows could get the same id");
    assertThat(outcome.code()).isEqualTo(1);
  }

  private List<String> map(Path config, String samples, String... option) throws IOException {
    Outcome outcome =
        option.length == 0
            ? Outcome.of("map", config, file(samples))
            : Outcome.of("map", option[0], config, file(samples));
    return outcome.results().stream().map(line -> line.replace('"', '\'')).toList();
  }

  private static String person(String id) {
    return "{'id':'" + id + "','type':'personné','properties':{}}";
  }

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "map", ""), text.replace('\'', '"'));
  }
}
