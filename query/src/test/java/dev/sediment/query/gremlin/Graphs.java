package dev.sediment.query.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.parse.ParsedQuery;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.run.GremlinEngine;
import dev.sediment.query.gremlin.internal.strategy.DegreeStrategy;
import dev.sediment.query.gremlin.internal.strategy.IndexStrategy;
import dev.sediment.query.gremlin.internal.strategy.TopStrategy;
import dev.sediment.query.gremlin.internal.strategy.WholeCountStrategy;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.io.gryo.GryoMapper;
import org.apache.tinkerpop.gremlin.structure.io.gryo.GryoReader;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;
import org.apache.tinkerpop.shaded.kryo.serializers.JavaSerializer;

/** Loads TinkerPop's sample graphs, and copies them into stores. */
public final class Graphs {
  /** Nothing flushes or compacts unless a test says so. */
  static final StoreOptions MANUAL =
      StoreOptions.DEFAULTS.withFlushInterval(Duration.ofDays(1)).withCompactionThreshold(1000);

  private Graphs() {}

  /** Air routes, by Kelvin R. Lawrence and contributors. */
  static TinkerGraph airRoutes() {
    return packaged("air-routes.kryo");
  }

  /**
   * The air routes with the ids and names that the demo gives them, such as {@code airport:AUS}.
   */
  public static WriteBatch airRoutesByCode() {
    TinkerGraph graph = airRoutes();
    Function<Vertex, String> id = vertex -> vertex.label() + ":" + vertex.<String>value("code");
    WriteBatch.Builder batch = WriteBatch.builder();
    for (Vertex vertex : graph.traversal().V().toList()) {
      batch.upsert(
          Entity.of(id.apply(vertex), vertex.label())
              .withName(vertex.value("code"))
              .withProperties(properties(vertex)));
    }
    for (Edge edge : graph.traversal().E().toList()) {
      batch.upsert(
          Relationship.of(id.apply(edge.outVertex()), edge.label(), id.apply(edge.inVertex()))
              .withProperties(properties(edge)));
    }
    return batch.build();
  }

  static TinkerGraph packaged(String file) {
    TinkerGraph graph = TinkerGraph.open();
    GryoMapper mapper =
        GryoMapper.build().addCustom(AtomicLong.class, new JavaSerializer()).create();
    try (InputStream in = TinkerGraph.class.getResourceAsStream(file)) {
      GryoReader.build().mapper(mapper).create().readGraph(in, graph);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return graph;
  }

  static WriteBatch batch(TinkerGraph graph) {
    WriteBatch.Builder batch = WriteBatch.builder();
    graph.vertices().forEachRemaining(vertex -> batch.upsert(entity(vertex)));
    graph.edges().forEachRemaining(edge -> batch.upsert(relationship(edge)));
    return batch.build();
  }

  static Entity entity(Vertex vertex) {
    return Entity.of(vertex.id().toString(), vertex.label()).withProperties(properties(vertex));
  }

  static Relationship relationship(Edge edge) {
    return Relationship.of(
            edge.outVertex().id().toString(), edge.label(), edge.inVertex().id().toString())
        .withId(edge.id().toString())
        .withProperties(properties(edge));
  }

  /** Throws {@link IllegalArgumentException} for what JSON properties cannot express. */
  private static PropertyMap properties(Element element) {
    Map<String, Object> values = new LinkedHashMap<>();
    element
        .properties()
        .forEachRemaining(
            property -> {
              if (values.containsKey(property.key())
                  || property.value() instanceof Set
                  || (property instanceof Element meta && !meta.keys().isEmpty())) {
                throw new IllegalArgumentException("no JSON form: " + property);
              }
              values.put(property.key(), property.value());
            });
    return PropertyMap.of(values);
  }

  /** Runs text, and returns its results as JSON. */
  static List<String> run(Snapshot snapshot, String gremlin) {
    return run(new GremlinRunner(patient()), snapshot, gremlin, Map.of());
  }

  static List<String> run(
      GremlinRunner runner, Snapshot snapshot, String gremlin, Map<String, ?> bindings) {
    List<String> results = new ArrayList<>();
    try {
      runner.run(snapshot, gremlin, bindings, json -> results.add(new String(json, UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return results;
  }

  /** Limits that a slow machine does not meet by accident. */
  static GremlinLimits patient() {
    return new GremlinLimits(Duration.ofMinutes(2), 64 << 20, 10_000, 16 << 20);
  }

  /** Takes the same way as the runner, guards included, but gives Java objects. */
  static List<Object> evaluate(
      Snapshot snapshot, String gremlin, UnaryOperator<GraphTraversalSource> configure) {
    return evaluate(snapshot, QueryScript.of(gremlin, Map.of()), configure);
  }

  static List<Object> evaluate(
      Snapshot snapshot, QueryScript script, UnaryOperator<GraphTraversalSource> configure) {
    try (Deadline deadline = Deadline.after(patient().timeout());
        GremlinBudget budget =
            new GremlinBudget(new MemoryPool(256 << 20).part(256 << 20), deadline)) {
      GraphTraversalSource g = configure.apply(GremlinEngine.graphOf(snapshot, budget).traversal());
      List<Object> results = new ArrayList<>();
      new ParsedQuery(g, script, budget).results().forEachRemaining(results::add);
      return results;
    }
  }

  @SuppressWarnings("unchecked")
  static GraphTraversalSource withoutOurStrategies(GraphTraversalSource g) {
    return g.withoutStrategies(
        IndexStrategy.class, WholeCountStrategy.class, DegreeStrategy.class, TopStrategy.class);
  }

  static String manual() throws IOException {
    return Files.readString(Path.of(System.getProperty("sediment.root"), "docs/gremlin.md"));
  }

  /** Returns the lines of a resource that are neither blank nor comments. */
  static List<String> lines(String resource) {
    try (InputStream in = Graphs.class.getResourceAsStream(resource)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
