package dev.sediment.query.gremlin;

import static dev.sediment.query.gremlin.GremlinException.Reason.FAILED;
import static dev.sediment.query.gremlin.GremlinException.Reason.REFUSED;
import static dev.sediment.query.gremlin.GremlinException.Reason.TIMED_OUT;
import static dev.sediment.query.gremlin.GremlinException.Reason.TOO_LARGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What text may do, how its results are spelled, and how it is stopped. */
@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GremlinRunnerTest {
  private static final String WEB =
      "{\"id\":\"web\",\"type\":\"host\",\"name\":\"web-1\",\"properties\":{\"cpus\":4,\"load\":1.50}}";
  private static final GremlinRunner RUNNER = new GremlinRunner(Graphs.patient());

  @TempDir static Path folder;
  private static GraphStore store;
  private static Snapshot snapshot;

  @BeforeAll
  static void open() {
    store = GraphStore.open(folder.resolve("store"), Graphs.MANUAL);
    store.write(
        WriteBatch.builder()
            .upsert(
                Entity.of("web", "host")
                    .withName("web-1")
                    .withProperties(PropertyMap.parse("{\"cpus\":4,\"load\":1.50}")))
            .upsert(
                Entity.of("api", "service")
                    .withProperties(
                        PropertyMap.parse(
                            "{\"id\":7,\"big\":123456789012345678901234567890,\"fine\":0.12345678901234567890123,\"none\":null,\"deep\":{\"a\":[1,null,\"é\"]}}")))
            .upsert(
                Relationship.of("web", "RUNS", "api")
                    .withProperties(PropertyMap.parse("{\"port\":443}")))
            .upsert(Relationship.of("api", "CALLS", "api"))
            .build());
    snapshot = store.snapshot();
  }

  @AfterAll
  static void close() {
    snapshot.close();
    store.abort();
  }

  static List<String> answers() {
    return Graphs.lines("answers.txt");
  }

  @ParameterizedTest
  @MethodSource("answers")
  void spellsResultsAsJson(String line) {
    String[] parts = line.split(" -> ", 2);
    assertThat(Graphs.run(snapshot, parts[0]).toString()).isEqualTo(parts[1].replace("WEB", WEB));
  }

  static List<String> faults() {
    return Graphs.lines("faults.txt");
  }

  @ParameterizedTest
  @MethodSource("faults")
  void saysWhatIsWrong(String line) {
    String[] parts = line.split(" -> |: ", 3);
    assertFails(RUNNER, parts[0], GremlinException.Reason.valueOf(parts[1]), parts[2]);
  }

  @Test
  void ioTouchesNoFile() {
    Path file = folder.resolve("out.json");
    String write = "g.io('" + file + "').write()";
    for (String gremlin :
        List.of(
            write,
            write + ".iterate()",
            "g.inject(" + write + ".iterate())",
            "g.V(" + write + ".next())")) {
      assertFails(RUNNER, gremlin, REFUSED, "");
    }
    assertThat(file).doesNotExist();
  }

  @Test
  void parametersAreValuesAndNeverText() {
    Map<String, Object> bindings =
        PropertyMap.parse(
                "{\"who\":\"web\",\"ids\":[\"web\",\"api\"],\"kind\":\"host\",\"rel\":\"RUNS\",\"n\":1,\"load\":1.5,\"re\":\"^w\",\"no\":null,\"nobody\":[],\"row\":{\"a\":[1]},\"yes\":true,\"one\":1.0,\"big\":12345678901234567890,\"evil\":\"').drop().V('\"}")
            .toMap();
    Map.of(
            "g.V(who).out(rel).id()",
            "[\"api\"]",
            "g.V(ids).limit(n).id()",
            "[\"web\"]",
            "g.V().hasLabel(kind).has('load', load).id()",
            "[\"web\"]",
            "g.V().has(kind, 'cpus', gt(n)).has('name', regex(re)).id()",
            "[\"web\"]",
            "g.V().hasId(within(ids)).count()",
            "[2]",
            "g.inject(load, no, ids, row, yes, big).fold()",
            "[[1.5,null,[\"web\",\"api\"],{\"a\":[1]},true,12345678901234567890]]",
            "g.V().has('cpus', within([load, 4])).coin(one).id()",
            "[\"web\"]",
            "g.V().hasId(within(nobody)).count()",
            "[0]",
            "g.V().has('none', no).id()",
            "[\"api\"]",
            "g.V().has('name', evil).count()",
            "[0]")
        .forEach(
            (gremlin, answer) ->
                assertThat(Graphs.run(RUNNER, snapshot, gremlin, bindings))
                    .as(gremlin)
                    .hasToString(answer));
  }

  @Test
  void aParameterMayHaveTheNameOfAStepAndStandForAnyLiteral() {
    Map<String, Object> bindings =
        Map.of("id", "web", "key", "cpus", "times", 3L, "min", -4L, "local", List.of(1L));
    Map.of(
            "g.V(id).values(key)", "[4]",
            "g.V(id).has(key, gt(min)).project('id').by(T.id)", "[{\"id\":\"web\"}]",
            "g.V(id).repeat(out()).times(times).id()", "[\"api\"]",
            "g.inject([id: id, key: [times]])", "[{\"id\":\"web\",\"key\":[3]}]",
            "g.V(id).constant(local).count(Scope.local)", "[1]")
        .forEach(
            (gremlin, answer) ->
                assertThat(Graphs.run(RUNNER, snapshot, gremlin, bindings))
                    .as(gremlin)
                    .hasToString(answer));
    assertThatThrownBy(() -> Graphs.run(RUNNER, snapshot, "g.V().limit(id)", bindings))
        .hasMessageContaining("did not expect the value of the parameter id");
    assertThatThrownBy(() -> Graphs.run(RUNNER, snapshot, "g.V().coin(local)", bindings))
        .hasMessageContaining("the parameter local must be a number");
  }

  @ParameterizedTest(name = "{index}")
  @ValueSource(
      strings = {"", "'", "\"", "\\", "\\'", "\\u0041\\n\\101\\\\", "a\nb", "null", "é😀\ud800"})
  void aTextParameterArrivesUnchanged(String text) {
    Map<String, Object> bindings = Map.of("literal", text, "inList", List.of(text));
    assertThat(
            Graphs.run(RUNNER, snapshot, "g.inject(literal).is(within(inList)).length()", bindings))
        .containsExactly(String.valueOf(text.length()));
  }

  @Test
  void textOfAnAbsurdShapeIsRefusedBeforeItIsParsed() {
    assertFails(
        RUNNER, "g.V()." + "not(".repeat(5000) + "out()" + ")".repeat(5000), REFUSED, "deep");
    assertFails(RUNNER, "g.inject(" + "[".repeat(30_000) + ")", REFUSED, "deep");
    assertFails(RUNNER, "g.V()" + ".out()".repeat(5000), REFUSED, "steps");
    assertFails(RUNNER, "g.V('" + "x".repeat(70_000) + "')", REFUSED, "characters");
    assertFails(RUNNER, "g.inject(" + "9".repeat(20_000) + ")", FAILED, "digits");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "not(",
        "where(",
        "union(",
        "local(",
        "coalesce(",
        "optional(",
        "and(",
        "map(",
        "times(1).repeat(",
        "project('a').by(",
        "order().by(",
        "group().by(label).by(",
        "choose(identity(),"
      })
  void theDeepestTextThatIsAllowedRuns(String open) {
    String gremlin = "g.V('web')." + open.repeat(30) + "identity()" + ")".repeat(30) + ".count()";
    assertThat(
            Graphs.run(
                snapshot, gremlin.replace("group().by(label).by(", "group().by(constant(1)).by(")))
        .containsExactly("1");
  }

  @Test
  void theLongestChainThatIsAllowedRuns() {
    assertThat(Graphs.run(snapshot, "g.V('api')" + ".out()".repeat(498) + ".id()"))
        .containsExactly("\"api\"");
    assertThat(Graphs.run(snapshot, "g.V(" + "'x',".repeat(15_000) + "'web').id()"))
        .containsExactly("\"web\"");
  }

  /** Each of these would run for hours, most of them inside a single call of a single step. */
  static Stream<String> endless() {
    String manyAs = "g.inject('a').repeat(concat(identity())).times(21)";
    String almost = "'" + "a".repeat(60_000) + "b'";
    return Stream.of(
        "g.V().repeat(both())",
        "g.V().repeat(identity()).times(2000000000)",
        "g.V().repeat(both()).times(2000000000).count()",
        "g.V().repeat(repeat(repeat(out()).times(1000)).times(1000)).times(1000)",
        "g.inject(1,2,3).sample(2).by(constant(0))",
        manyAs + ".is(containing(" + almost + "))",
        manyAs + ".split(" + almost + ")",
        manyAs + ".is(regex('(a?){900}b'))",
        "g.inject('a').repeat(concat(identity())).times(18).split('').none(within("
            + "1,".repeat(30_000)
            + "1))");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("endless")
  void anEndlessQueryTimesOutAndLeavesTheThreadClean(String gremlin) {
    GremlinRunner hasty =
        new GremlinRunner(new GremlinLimits(Duration.ofMillis(400), 256 << 20, 10, 1000));
    assertFails(hasty, gremlin, TIMED_OUT, "400 ms");
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    assertThatThrownBy(
            () ->
                RUNNER.run(
                    snapshot,
                    "g.V().repeat(both()).emit()",
                    Map.of(),
                    json -> Thread.currentThread().interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void resultsAreLimitedInNumberAndSize() {
    GremlinRunner tight =
        new GremlinRunner(new GremlinLimits(Duration.ofMinutes(2), 64 << 20, 3, 10));
    assertThat(Graphs.run(tight, snapshot, "g.inject(100,200,3000)", Map.of())).hasSize(3);
    assertFails(tight, "g.inject(1,2,3,4)", TOO_LARGE, "more than 3 results");
    assertFails(tight, "g.inject(100,200,30000)", TOO_LARGE, "10 bytes");
  }

  @Test
  void theCallersOwnFaultsPassThrough() {
    RuntimeException mine = new IllegalStateException();
    assertThatThrownBy(
            () ->
                RUNNER.run(
                    snapshot,
                    "g.V()",
                    Map.of(),
                    json -> {
                      throw mine;
                    }))
        .isSameAs(mine);
    Snapshot closed = store.snapshot();
    closed.close();
    assertThatThrownBy(() -> Graphs.run(closed, "g.V()")).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aProfileNamesTheQuerysOwnSteps() {
    assertThat(Graphs.run(snapshot, "g.V().hasLabel('host').where(out().has('id')).profile()"))
        .singleElement()
        .asString()
        .contains("{\"step\":\"LookupStep(vertex,~label)\",\"count\":1,\"ms\":", "\"steps\":[")
        .doesNotContain("Guard");
  }

  private static void assertFails(
      GremlinRunner runner, String gremlin, GremlinException.Reason reason, String words) {
    assertThatThrownBy(() -> Graphs.run(runner, snapshot, gremlin, Map.of()))
        .isInstanceOfSatisfying(
            GremlinException.class,
            e -> assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason))
        .hasMessageContaining(words);
  }
}
