package dev.sediment.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.samples.ConnectorFile;
import dev.sediment.cli.stack.Ports;
import dev.sediment.connect.GraphSinkConnector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each draft is validated and then run, unedited, on the samples that it came from. */
class SuggestCommandTest {
  private static final Path ROOT = Path.of(System.getProperty("sediment.root"));
  private static final Path RESOURCES = ROOT.resolve("cli/src/test/resources");
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @TempDir Path dir;
  private String reasons;

  static List<String> tables() throws IOException {
    return names("suggest").filter(name -> name.endsWith(".jsonl")).toList();
  }

  static List<String> mappingCases() throws IOException {
    return names("mappings").filter(name -> !name.endsWith(".md")).toList();
  }

  static List<String> recipes() throws IOException {
    return names("recipes").filter(name -> !name.equals("cloudevents")).toList();
  }

  /** Beside each file of samples is one with its entities and relationships, a line for each. */
  @ParameterizedTest
  @MethodSource("tables")
  void tablesGiveTheGraphThatTheyStandFor(String name) throws IOException {
    Path samples = RESOURCES.resolve("suggest").resolve(name);
    assertThat(outline(graph(samples)))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(samples.resolveSibling(name.replace(".jsonl", ".txt"))));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void aKnownFormatGivesTheIdsThatItsRecipeDoes(String recipe) throws IOException {
    Path folder = RESOURCES.resolve("recipes").resolve(recipe);
    List<JsonNode> drafted = new ArrayList<>(graph(folder.resolve("input.jsonl")));
    // Maxwell's recipe maps only one of the two tables in its topic.
    drafted.removeIf(record -> record.path("id").asText().equals("bin:9"));
    assertThat(drafted.stream().map(SuggestCommandTest::identity))
        .containsExactlyInAnyOrderElementsOf(
            parse(Files.readAllLines(folder.resolve("expected.jsonl"))).stream()
                .map(SuggestCommandTest::identity)
                .toList());
  }

  @ParameterizedTest
  @MethodSource("mappingCases")
  void theInputOfEveryMappingCaseGivesAGraph(String name) throws IOException {
    assertThat(graph(RESOURCES.resolve("mappings").resolve(name).resolve("input.jsonl")))
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "recipes/cloudevents; device:1 device, devices_alarm:1 alarm, devices_binary:3 device, devices_binary_alarm:3 alarm",
        "mappings/soft-delete; note:2 note final",
        "mappings/versions; part:1 part new, part:2 part, part:4 part again",
        "mappings/edge-table; node:1 node, node:2 node, node:3 node, node:2 LINK node:3, node:3 LINK node:1",
        "mappings/event-types; user:1 user, team:7 team red, signed_in:0:4 signed_in, user:1 JOINED team:7",
        "mappings/follow-unfollow; user:1 user, user:2 user, user:3 user, user:1 FOLLOW user:3, user:2 FOLLOW user:1",
        "mappings/order-lifecycle; customer:7 customer, order:1 order, order:1 HAS_CUSTOMER customer:7",
        "mappings/events-beside-a-view; host:a host, host:c host, scan:a scan, scan:b scan"
      })
  void deletesVersionsAndKindsOfEventsAreFollowed(String folder, String expected)
      throws IOException {
    assertThat(outline(graph(RESOURCES.resolve(folder).resolve("input.jsonl"))))
        .containsExactlyInAnyOrder(expected.split(", "));
  }

  @ParameterizedTest
  @CsvSource({
    "mysql-no-schema.jsonl, 10, product:101 product scooter",
    "mysql-with-schema.txt, 5, customer:1001 customer Sally Thomas",
    "toast-update.value.json, 1, author:1001 author Tom Wolfe"
  })
  void debeziumsChangesAloneAreOfTheirTable(String file, int size, String one) throws IOException {
    Path samples = Path.of(System.getProperty("sediment.shared"), "data/debezium", file);
    assumeTrue(Files.exists(samples), samples + " is missing");
    assertThat(outline(graph(samples))).hasSize(size).contains(one);
  }

  @Test
  void itSaysWhatItChoseAndKeepsAllButSecretsAndWhatBecameRelationships() throws IOException {
    List<JsonNode> graph = graph(RESOURCES.resolve("suggest/library.jsonl"));
    assertThat(graph.stream().map(record -> record.get("properties").toString()))
        .contains(
            "{\"card\":\"M-17\",\"first_name\":\"Ada\",\"last_name\":\"Byron\",\"age\":3}",
            "{\"isbn\":\"978-0-1\",\"title\":\"Earthsea\",\"pages\":3}");
    assertThat(reasons)
        .contains(
            "library.loans, from 3 records:",
            "The key is the record's key, which is isbn.",
            "borrower refers to library.members, since each of its sampled values is a key there.",
            "amounts and not references, though their values match keys: age.",
            "Unsure: The values of renewals are keys of",
            "password_hash looks like a secret");
  }

  @Test
  void rowsAloneAreOfTheTopicThatTheirFileOrTheOptionNames() throws IOException {
    Path people = write("My People.json", "[{'id':1,'name':'Ann'},{'id':2,'name':'Bo'}]");
    Path pets = write("pets.jsonl", "{'id':1,'owner':2,'age':1}");
    assertThat(outline(graph(people, pets)))
        .containsExactlyInAnyOrder(
            "my_person:1 my_person Ann",
            "my_person:2 my_person Bo",
            "pet:1 pet",
            "pet:1 HAS_OWNER my_person:2");
    assertThat(Outcome.of("suggest", "--topic", "cats", pets).out())
        .isEqualTo(Outcome.of("suggest", pets, "--topic", "cats").out())
        .contains("\"topics\": \"cats\"", "cat:{key}");
  }

  @Test
  void aBorrowerIsAMemberAndAManagerOneOfTheStaffThoughAllKeysOverlap() throws IOException {
    String rows = "{'id':1}{'id':2}";
    Path branches = write("branches", "{'id':1,'borrower':2,'manager_id':1,'quantity':2}");
    assertThat(
            outline(
                graph(
                    write("authors", rows),
                    write("staff", rows),
                    write("members", rows),
                    branches)))
        .filteredOn(line -> line.contains("HAS_"))
        .containsExactlyInAnyOrder(
            "branch:1 HAS_BORROWER member:2", "branch:1 HAS_MANAGER staff:1");
  }

  @Test
  void keysInTextTellAJoinTableAndEventsOfAnotherTable() throws IOException {
    String record = "{'topic':'%s','key':'%s','value':{%s}}";
    String samples =
        record.formatted("users", 1, "")
            + record.formatted("talks", 2, "")
            + record.formatted("seats", "1-2", "'user_id':1,'talk_id':2,'row':'A'")
            + record.formatted("clicks", 1, "'user_id':1,'url':'/'").repeat(2);
    assertThat(outline(graph(write("samples", samples))))
        .contains("user:1 SEAT talk:2", "click:1 HAS_USER user:1");
    assertThat(reasons).contains("Unsure: Its key is another table's, and repeats");
  }

  @Test
  void onlyTheFirstRecordsOfEachTopicCount() throws IOException {
    Path rows = write("parts", "{'id':1}{'id':2}{'id':3,'name':'late'}");
    Outcome outcome = Outcome.of("suggest", "--max-records", 2, rows);
    assertThat(outcome.err()).contains("parts, from the first 2 records:");
    assertThat(outcome.out()).contains("part:{key}").doesNotContain("{name");
  }

  @Test
  void aSampleThatWouldBeBadIsReported() throws IOException {
    assertThat(Outcome.of("suggest", write("parts", "{'id':1}\n7")).err())
        .contains("Unsure: 1 record of parts would be bad under this draft", "must be an object");
  }

  @Test
  void whatCannotBeSampledIsNamedAndNothingIsPrinted() throws IOException {
    Outcome.of("suggest", write("empty", "")).failsWithOneLine("no samples");
    Outcome.of("suggest", dir.resolve("gone")).failsWithOneLine("gone: no such file");
    Outcome.of("suggest", write("rows.csv", "id,name\n1,a\n2,b")).failsWithOneLine("demo --events");
    Outcome broken = Outcome.of("suggest", write("broken", "{'id':1}\n{'id':,}\n"));
    assertThat(broken.code()).isEqualTo(1);
    assertThat(broken.err()).contains("broken, line 2", "1 sample cannot be read");
    assertThat(broken.out()).isEmpty();
    assertThat(Outcome.of("suggest", write("odd", "{'topic':'t','value':{},'note':1}")).err())
        .contains("odd, line 1", "a field that a record does not have");

    String nobody = "127.0.0.1:" + Ports.free();
    Path impatient = write("client", "default.api.timeout.ms=200");
    Outcome.of("suggest", "--bootstrap-server", nobody, "--topic=t", "--consumer-config", impatient)
        .failsWithOneLine("no Kafka broker answers at " + nobody);
    assertThat(Outcome.of("suggest").code()).isEqualTo(2);
    assertThat(Outcome.of("suggest", "--bootstrap-server", nobody).err()).contains("needs --topic");
  }

  @Test
  void theDraftOfRandomRowsRunsOnThem() throws IOException {
    long seed = Long.getLong("sediment.seed", System.nanoTime());
    System.out.println("Seed: " + seed);
    Random random = new Random(seed);
    for (int round = 0; round < (Boolean.getBoolean("sediment.soak") ? 3000 : 30); round++) {
      Path samples =
          Files.writeString(dir.resolve("random.jsonl"), new RandomRows(random).samples());
      try {
        run(samples).results();
      } catch (AssertionError e) {
        throw new AssertionError("Seed " + seed + ":\n" + Files.readString(samples) + reasons, e);
      }
    }
  }

  /** Tables with telling names, awkward names and values of every shape. */
  private record RandomRows(Random random) {
    private static final String[] TOPICS = {"users", "user_tags", "a.tags", "b.tags", "links", "7"};
    private static final String[] FIELDS = {
      "id",
      "id",
      "name",
      "user_id",
      "user_id",
      "tag_id",
      "tagIds",
      "owner",
      "parent",
      "src",
      "dst",
      "sku",
      "line_no",
      "key",
      "item",
      "index",
      "user",
      "tags",
      "a.b",
      "a`b",
      "",
      "${x}",
      "_id",
      "deleted_at",
      "rev",
      "password",
      "in",
      "é {x},:*?",
      "-x",
      " "
    };

    String samples() throws IOException {
      StringBuilder lines = new StringBuilder();
      List<String> topics = new ArrayList<>(List.of(TOPICS));
      Collections.shuffle(topics, random);
      for (String topic : topics.subList(0, 1 + random.nextInt(4))) {
        long shape = random.nextLong();
        int keying = random.nextInt(5);
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
          Map<String, Object> sample = new LinkedHashMap<>(Map.of("topic", topic));
          sample.put("key", key(keying));
          boolean tombstone = sample.get("key") != null && random.nextInt(10) == 0;
          sample.put("value", tombstone ? null : object(new Random(shape), 0));
          lines.append(JSON.writeValueAsString(sample)).append('\n');
        }
      }
      return lines.toString();
    }

    private Object key(int keying) {
      return switch (keying) {
        case 0 -> null;
        case 1 -> random.nextBoolean() ? null : "k" + random.nextInt(3);
        case 2 -> Map.of("id", random.nextInt(3));
        case 3 -> Map.of("user_id", random.nextInt(3), "tag_id", random.nextInt(3));
        default -> random.nextInt(3);
      };
    }

    private Map<String, Object> object(Random shape, int depth) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (int left = 1 + shape.nextInt(4); left > 0; left--) {
        String name = FIELDS[shape.nextInt(FIELDS.length)];
        Object value = value(new Random(shape.nextLong()), depth);
        if (random.nextInt(12) > 0) {
          object.put(name, random.nextInt(12) > 0 ? value : null);
        }
      }
      return object;
    }

    private Object value(Random shape, int depth) {
      int kind = shape.nextInt(depth < 2 ? 9 : 6);
      long inner = shape.nextLong();
      return switch (kind) {
        case 0, 1, 2 -> random.nextInt(3);
        case 3, 4 -> "k" + random.nextInt(3);
        case 5 -> random.nextInt(4) == 0 ? "" : "a:%" + random.nextInt(2);
        case 6 -> object(new Random(inner), depth + 1);
        default ->
            Stream.generate(() -> value(new Random(inner), depth + 1))
                .limit(random.nextInt(3))
                .toList();
      };
    }
  }

  private List<JsonNode> graph(Path... samples) throws IOException {
    Outcome mapped = run(samples);
    assertThat(mapped.err()).as(reasons).isEmpty();
    return parse(mapped.results());
  }

  private Outcome run(Path... samples) throws IOException {
    Outcome suggested =
        Outcome.of(Stream.concat(Stream.of("suggest"), Stream.of(samples)).toArray());
    reasons = suggested.err();
    assertThat(suggested.code()).as(reasons).isZero();
    assertThat(JSON.readTree(suggested.out()).path("name").asText()).isEqualTo("graph");
    Path draft = Files.writeString(dir.resolve("draft.json"), suggested.out());
    Map<String, String> settings = ConnectorFile.read(draft);
    assertThat(settings.values())
        .as("references to config providers")
        .noneMatch(v -> v.contains("${"));
    assertThat(new GraphSinkConnector().validate(settings).configValues())
        .allSatisfy(setting -> assertThat(setting.errorMessages()).isEmpty());
    return Outcome.of(
        Stream.concat(Stream.of("map", "--graph", draft), Stream.of(samples)).toArray());
  }

  private Path write(String name, String json) throws IOException {
    return Files.writeString(dir.resolve(name), json.replace('\'', '"'));
  }

  private static List<String> outline(List<JsonNode> graph) {
    return graph.stream()
        .map(r -> identity(r) + (r.has("name") ? " " + r.get("name").asText() : ""))
        .toList();
  }

  private static String identity(JsonNode record) {
    String type = record.get("type").asText();
    return record.has("from")
        ? record.get("from").asText() + " " + type + " " + record.get("to").asText()
        : record.get("id").asText() + " " + type;
  }

  private static List<JsonNode> parse(List<String> lines) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String line : lines) {
      records.add(JSON.readTree(line));
    }
    return records;
  }

  private static Stream<String> names(String folder) throws IOException {
    try (Stream<Path> all = Files.list(RESOURCES.resolve(folder))) {
      return all.map(path -> path.getFileName().toString()).sorted().toList().stream();
    }
  }
}
