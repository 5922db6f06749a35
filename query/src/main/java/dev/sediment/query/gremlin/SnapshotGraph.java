package dev.sediment.query.gremlin;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.Iterator;
import java.util.function.LongConsumer;
import org.apache.commons.configuration2.BaseConfiguration;
import org.apache.commons.configuration2.Configuration;
import org.apache.tinkerpop.gremlin.process.computer.GraphComputer;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.ReadOnlyStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/**
 * A read-only TinkerPop graph over one snapshot.
 *
 * <pre>{@code
 * try (Snapshot snapshot = store.snapshot()) {
 *   GraphTraversalSource g = SnapshotGraph.of(snapshot).traversal();
 *   List<Object> names = g.V("host:web-1").out("RUNS").values("name").toList();
 * }
 * }</pre>
 *
 * <p>An element's id is its record's id, and its label the type. The fields {@code name}, {@code
 * class}, {@code source} and {@code file} read as properties, unless a property has that name.
 * Values are those of {@link PropertyMap}, except that an integer is an {@link Integer} where it
 * fits one, as Gremlin's own literals are.
 *
 * <p>The graph is thread-safe. Its elements read lazily, so use them before closing the snapshot.
 * Traversals written in Java have no limits; {@link GremlinRunner} runs text within limits.
 */
public final class SnapshotGraph implements Graph {
  static {
    TraversalStrategies.GlobalCache.registerStrategies(
        SnapshotGraph.class,
        TraversalStrategies.GlobalCache.getStrategies(Graph.class)
            .clone()
            .addStrategies(
                ReadOnlyStrategy.instance(),
                new IntegerIdStrategy(),
                new IndexStrategy(),
                new WholeCountStrategy(),
                new TopStrategy()));
  }

  private final Snapshot snapshot;
  private final LongConsumer beforeAllocating;

  /** Tells {@code beforeAllocating} how many bytes it needs before it parses properties. */
  SnapshotGraph(Snapshot snapshot, LongConsumer beforeAllocating) {
    this.snapshot = snapshot;
    this.beforeAllocating = beforeAllocating;
  }

  /** Returns the graph of a snapshot, which the caller still has to close. */
  public static SnapshotGraph of(Snapshot snapshot) {
    return new SnapshotGraph(snapshot, bytes -> {});
  }

  /** Returns the vertices with these ids, or all for none. An integer means its decimal text. */
  @Override
  public Iterator<Vertex> vertices(@Nullable Object... ids) {
    if (ids.length == 0) {
      return verticesOf(snapshot.entities().iterator());
    }
    return verticesOf(Values.ids(ids).flatMap(id -> snapshot.entity(id).stream()).iterator());
  }

  /** Returns the edges with these given or derived ids, or all for none. */
  @Override
  public Iterator<Edge> edges(@Nullable Object... ids) {
    if (ids.length == 0) {
      return edgesOf(snapshot.relationships().iterator());
    }
    return edgesOf(Values.ids(ids).flatMap(id -> snapshot.relationship(id).stream()).iterator());
  }

  @Override
  public Features features() {
    return ReadOnlyFeatures.INSTANCE;
  }

  @Override
  public Configuration configuration() {
    return new BaseConfiguration();
  }

  @Override
  public Vertex addVertex(Object... keyValues) {
    throw Graph.Exceptions.vertexAdditionsNotSupported();
  }

  @Override
  public <C extends GraphComputer> C compute(Class<C> type) {
    throw Graph.Exceptions.graphComputerNotSupported();
  }

  @Override
  public GraphComputer compute() {
    throw Graph.Exceptions.graphComputerNotSupported();
  }

  @Override
  public Transaction tx() {
    throw Graph.Exceptions.transactionsNotSupported();
  }

  @Override
  public Variables variables() {
    throw Graph.Exceptions.variablesNotSupported();
  }

  /** Does nothing: the snapshot belongs to the caller. */
  @Override
  public void close() {}

  @Override
  public String toString() {
    return StringFactory.graphString(this, "read-only");
  }

  /** Returns the graph that a step reads. */
  static SnapshotGraph of(Step<?, ?> step) {
    return (SnapshotGraph)
        TraversalHelper.getRootTraversal(step.getTraversal()).getGraph().orElseThrow();
  }

  Snapshot snapshot() {
    return snapshot;
  }

  Iterator<Vertex> verticesOf(Iterator<Entity> entities) {
    return IteratorUtils.map(entities, entity -> new EntityVertex(this, entity));
  }

  Iterator<Edge> edgesOf(Iterator<Relationship> relationships) {
    return IteratorUtils.map(relationships, each -> new RelationshipEdge(this, each));
  }

  /** Lets the budget see a record that a step loaded in a loop of its own. */
  void afterLoading() {
    beforeAllocating.accept(0);
  }

  void beforeParsing(PropertyMap properties) {
    beforeAllocating.accept(Weight.parsed(properties));
  }
}
