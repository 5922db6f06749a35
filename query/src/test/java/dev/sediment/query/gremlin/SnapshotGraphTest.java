package dev.sediment.query.gremlin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.VerificationException;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.T;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The graph as Java sees it, and that its strategies save work without changing answers. */
class SnapshotGraphTest {
  /** Values that are equal across types, or only just not. */
  private static final List<String> STORED =
      List.of(
          "4",
          "4.0",
          "4e0",
          "\"4\"",
          "0",
          "-0.0",
          "0.1",
          "0.10000000149011612",
          "16777217",
          "9007199254740992",
          "9007199254740993",
          "9007199254740993.0",
          "1e23",
          "100000000000000000000000",
          "1e400",
          "true",
          "null",
          "[4]",
          "\"\"",
          "\"?\"");

  @TempDir Path folder;

  @Test
  void fieldsReadAsPropertiesUnlessAPropertyHasTheName() {
    try (GraphStore store = fields();
        Snapshot snapshot = store.snapshot()) {
      GraphTraversalSource g = SnapshotGraph.of(snapshot).traversal();
      assertThat(g.V("field").elementMap().next())
          .isEqualTo(
              Map.of(
                  T.id, "field", T.label, "t", "name", "x", "class", "C", "source", "S", "file",
                  "F"));
      assertThat(g.V("hidden").values("name").toList()).containsExactly("y");
      assertThat(g.V("nulled").values("name").toList()).containsExactly((Object) null);
      assertThat(g.E().has("source", "S").id().toList()).containsExactly("~field~R~7");
      for (GraphTraversalSource each : List.of(g, Graphs.withoutOurStrategies(g))) {
        assertThat(each.V().has("name", "x").id().toList())
            .containsExactlyInAnyOrder("field", "7", "both");
        assertThat(each.V().has("name", P.within("x", "y")).count().next()).isEqualTo(4);
        assertThat(each.V().has("class", "C").has("name", "x").id().toList())
            .containsExactly("field");
        assertThat(each.V().hasId(7, "7", 8).id().toList()).containsExactly("7");
        assertThat(each.V().hasId(P.neq(7)).count().next()).isEqualTo(4);
        assertThat(each.V().hasId(P.within()).toList()).isEmpty();
        assertThat(each.E().hasLabel(P.within()).toList()).isEmpty();
        assertThat(each.V().has(T.label, 7).toList()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      g.V().count()                       | [entityCount]
      g.E().count()                       | [relationshipCount]
      g.V('7')                            | [entity]
      g.V().hasId('7', 'both')            | [entity, entity]
      g.E().hasId('~field~R~7')           | [relationship]
      g.V('field').out().id()             | [entity, relationshipsOf]
      g.V().hasLabel('t')                 | [entities[TYPE]]
      g.E().hasLabel('R')                 | [relationships]
      g.V().has('t', 'v', within(1, 2.5)) | [entities[TYPE, PROPERTY]]
      g.V('7').V().has('v', 1)            | [entity, entities[PROPERTY]]
      g.V().has('name', 'x')              | [entities[NAME], entities[PROPERTY]]
      g.V().has('other', 1)               | [entities]
      """)
  void asksTheStoreForNoMoreThanItNeeds(String gremlin, String calls) {
    assertThat(callsOf(gremlin, /* indexed= */ false)).hasToString(calls);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "g.V('field').out().id()",
        "g.V().hasLabel('t').has('v', gt(1)).order().by('v').values('name')",
        "g.E().hasLabel('R').inV().label()",
        "g.V().local(bothE().count())"
      })
  void readsOnlyTheTopologyIndexOnceThereIsOne(String gremlin) {
    assertThat(callsOf(gremlin, /* indexed= */ true)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"g.V().both().id()", "g.V().bothE().otherV()", "g.V().local(bothE().count())"})
  void turnsToATopologyIndexThatArrivesWhileItRuns(String gremlin) {
    assertThat(callsOf(gremlin, seen -> !seen.isEmpty())).containsExactly("entities");
  }

  private List<String> callsOf(String gremlin, boolean indexed) {
    return callsOf(gremlin, seen -> indexed);
  }

  /**
   * Returns the reads of the snapshot that a query makes, other than through the topology index.
   */
  private List<String> callsOf(String gremlin, Predicate<List<String>> indexedAfter) {
    try (GraphStore store = fields();
        Snapshot snapshot = store.snapshot()) {
      assertThat(store.awaitIndexes(Duration.ofMinutes(1))).isTrue();
      List<String> seen = new ArrayList<>();
      Snapshot spy =
          (Snapshot)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {Snapshot.class},
                  (self, method, args) -> {
                    if (method.getName().equals("numbered")) {
                      return indexedAfter.test(seen) ? snapshot.numbered() : Optional.empty();
                    } else if (!method.getName().equals("indexedProperties")) {
                      seen.add(
                          method.getName()
                              + (args != null && args[0] instanceof EntityFilter filter
                                  ? filter.conditions().stream()
                                      .map(EntityFilter.Condition::subject)
                                      .toList()
                                  : ""));
                    }
                    return method.invoke(snapshot, args);
                  });
      List<Object> results = Graphs.evaluate(spy, gremlin, g -> g);
      assertThat(results)
          .hasSameSizeAs(Graphs.evaluate(snapshot, gremlin, Graphs::withoutOurStrategies));
      return seen;
    }
  }

  @Test
  void numbersCompareByValueWithOrWithoutAnIndex() {
    try (GraphStore store =
        GraphStore.open(folder, Graphs.MANUAL.withIndexedProperties(Set.of("v")))) {
      for (String layer : List.of("disk", "memory")) {
        store.flush();
        for (String json : STORED) {
          store.write(
              WriteBatch.builder()
                  .upsert(
                      Entity.of(layer + json, "t")
                          .withProperties(
                              PropertyMap.parse("{\"v\":" + json + ",\"w\":" + json + "}")))
                  .build());
        }
      }
      try (Snapshot snapshot = store.snapshot()) {
        GraphTraversalSource g = SnapshotGraph.of(snapshot).traversal();
        assertThat(g.V().has("v", 4.0).id().toList())
            .containsExactlyInAnyOrder(
                "disk4", "disk4.0", "disk4e0", "memory4", "memory4.0", "memory4e0");
        for (Object wanted :
            Arrays.asList(
                4,
                4L,
                (short) 4,
                4.0,
                4f,
                new BigDecimal("4.00"),
                BigInteger.valueOf(4),
                "4",
                0,
                0.0,
                -0.0,
                0.1,
                0.1f,
                16777216f,
                9007199254740993L,
                9007199254740992.0,
                Double.parseDouble("1e23"),
                BigInteger.TEN.pow(23),
                BigInteger.TEN.pow(400),
                Double.NaN,
                Double.POSITIVE_INFINITY,
                true,
                null,
                List.of(4),
                "",
                "\ud800")) {
          assertThat(g.V().has("v", P.eq(wanted)).id().toList())
              .as("%s", wanted)
              .containsExactlyInAnyOrderElementsOf(g.V().has("w", P.eq(wanted)).id().toList());
        }
      }
    }
  }

  @Test
  void theTopOfAnOrderIsThatOfTheWholeSortWithItsTies() {
    try (GraphStore store = fields();
        Snapshot snapshot = store.snapshot()) {
      GraphTraversalSource g = SnapshotGraph.of(snapshot).traversal();
      Integer[] numbers = new Random(1).ints(8000, 0, 3000).boxed().toArray(Integer[]::new);
      for (int[] range : new int[][] {{0, 1}, {5, 700}, {0, 2500}, {7990, 9000}}) {
        Function<GraphTraversalSource, Traversal<?, ?>> query =
            source ->
                source
                    .inject(numbers)
                    .as("n")
                    .order()
                    .by(__.math("_ % 7"), Order.desc)
                    .as("o")
                    .range(range[0], range[1])
                    .select("n", "o");
        assertThat(query.apply(g).explain().toString()).contains("TopStep");
        assertThat(query.apply(g).toList())
            .isNotEmpty()
            .isEqualTo(query.apply(Graphs.withoutOurStrategies(g)).toList());
      }
    }
  }

  @Test
  void itIsReadOnlyAndSeesOnlyItsSnapshot() {
    try (GraphStore store = fields();
        Snapshot snapshot = store.snapshot()) {
      Graph graph = SnapshotGraph.of(snapshot);
      assertThatThrownBy(() -> graph.traversal().V().drop().iterate())
          .isInstanceOf(VerificationException.class);
      assertThatThrownBy(graph::addVertex).isInstanceOf(UnsupportedOperationException.class);
      assertThatThrownBy(() -> graph.vertices().next().property("a", 1))
          .hasMessageContaining("not supported");
      assertThat(graph.features().vertex().supportsAddVertices()).isFalse();
      store.write(WriteBatch.builder().deleteEntity("7").build());
      assertThat(graph.traversal().V("field").out().id().toList()).containsExactly("7");
      try (Snapshot later = store.snapshot()) {
        assertThat(SnapshotGraph.of(later).traversal().V("field").out().toList()).isEmpty();
      }
    }
  }

  private GraphStore fields() {
    GraphStore store = GraphStore.open(folder, Graphs.MANUAL.withIndexedProperties(Set.of("v")));
    store.write(
        WriteBatch.builder()
            .upsert(
                Entity.of("field", "t").withName("x").withClass("C").withSource("S").withFile("F"))
            .upsert(
                Entity.of("7", "t")
                    .withName("z")
                    .withProperties(PropertyMap.parse("{\"name\":\"x\"}")))
            .upsert(
                Entity.of("both", "t")
                    .withName("x")
                    .withProperties(PropertyMap.parse("{\"name\":\"x\"}")))
            .upsert(
                Entity.of("hidden", "t")
                    .withName("x")
                    .withProperties(PropertyMap.parse("{\"name\":\"y\"}")))
            .upsert(
                Entity.of("nulled", "t")
                    .withName("x")
                    .withProperties(PropertyMap.parse("{\"name\":null}")))
            .upsert(Relationship.of("field", "R", "7").withSource("S"))
            .build());
    store.flush();
    return store;
  }
}
