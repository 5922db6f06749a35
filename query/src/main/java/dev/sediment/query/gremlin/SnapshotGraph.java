package dev.sediment.query.gremlin;

import dev.sediment.query.gremlin.internal.strategy.GraphStrategies;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.PropertyMap;
import java.util.Iterator;
import org.apache.commons.configuration2.Configuration;
import org.apache.tinkerpop.gremlin.process.computer.GraphComputer;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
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
 * <p>Entities are vertices, and relationships are edges. An element's id is that of its record, and
 * its label is the record's type. The fields {@code name}, {@code class}, {@code source} and {@code
 * file} appear as properties, unless a stored property has the same name. Values are those of
 * {@link PropertyMap}, except that an integer is an {@link Integer} if it fits in one, like
 * Gremlin's own literals.
 *
 * <p>The graph is thread-safe. Its elements load their data lazily, so use them before closing the
 * snapshot. Methods that would change the graph throw. Traversals written in Java have no limits;
 * {@link GremlinRunner} runs text within limits.
 */
public final class SnapshotGraph implements Graph {
  static {
    GraphStrategies.register(SnapshotGraph.class, graph -> graph.stored);
  }

  private final StoredGraph stored;

  private SnapshotGraph(Snapshot snapshot) {
    stored = new StoredGraph(snapshot, this);
  }

  /** Returns the graph of a snapshot. The caller remains responsible for closing the snapshot. */
  public static SnapshotGraph of(Snapshot snapshot) {
    return new SnapshotGraph(snapshot);
  }

  /**
   * Returns the vertices with these ids, or all vertices if no id is passed. An integer id is
   * converted to its decimal string.
   */
  @Override
  public Iterator<Vertex> vertices(@Nullable Object... ids) {
    return stored.vertices(ids);
  }

  /** Returns the edges with these given or derived ids, or all edges if no id is passed. */
  @Override
  public Iterator<Edge> edges(@Nullable Object... ids) {
    return stored.edges(ids);
  }

  @Override
  public Features features() {
    return stored.features();
  }

  @Override
  public Configuration configuration() {
    return stored.configuration();
  }

  @Override
  public Vertex addVertex(Object... keyValues) {
    return stored.addVertex(keyValues);
  }

  @Override
  public <C extends GraphComputer> C compute(Class<C> type) {
    return stored.compute(type);
  }

  @Override
  public GraphComputer compute() {
    return stored.compute();
  }

  @Override
  public Transaction tx() {
    return stored.tx();
  }

  @Override
  public Variables variables() {
    return stored.variables();
  }

  /** Does nothing: the snapshot belongs to the caller. */
  @Override
  public void close() {}

  @Override
  public String toString() {
    return StringFactory.graphString(this, "read-only");
  }
}
