package dev.sediment.query.gremlin.internal.structure;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.numbered.NumberedGraph;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.commons.configuration2.BaseConfiguration;
import org.apache.commons.configuration2.Configuration;
import org.apache.tinkerpop.gremlin.process.computer.GraphComputer;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/** A read-only TinkerPop graph over one snapshot. It is thread-safe. */
public final class StoredGraph implements Graph {
  private static final int SMALL_JSON = 4096;

  private final Snapshot snapshot;
  private final LongConsumer beforeAllocating;
  private final Graph owner;
  private volatile @Nullable NumberedElements numbered;

  /** Tells {@code beforeAllocating} how many bytes it needs before it parses properties. */
  public StoredGraph(Snapshot snapshot, LongConsumer beforeAllocating) {
    this.snapshot = snapshot;
    this.beforeAllocating = beforeAllocating;
    owner = this;
  }

  /** Creates one without limits, whose elements say that they belong to {@code owner}. */
  public StoredGraph(Snapshot snapshot, Graph owner) {
    this.snapshot = snapshot;
    this.owner = owner;
    beforeAllocating = bytes -> {};
  }

  /** Returns the vertices with these ids, or all for none. An integer means its decimal text. */
  @Override
  public Iterator<Vertex> vertices(@Nullable Object... ids) {
    if (ids.length == 0) {
      return verticesOfTypes(Set.of());
    }
    NumberedElements elements = numbered();
    return elements == null
        ? verticesOf(Values.ids(ids).flatMap(id -> snapshot.entity(id).stream()).iterator())
        : Values.ids(ids).flatMap(id -> elements.vertex(id).stream()).iterator();
  }

  /** Returns the edges with these given or derived ids, or all for none. */
  @Override
  public Iterator<Edge> edges(@Nullable Object... ids) {
    if (ids.length == 0) {
      return edgesOfTypes(Set.of());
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

  /**
   * Returns this graph's vertex or edge for one that may be a copy with only its id, as some steps
   * hand on and as drivers send. An element that the graph lacks is returned as it is.
   */
  public Element own(Element element) {
    if (element instanceof StoredElement) {
      return element;
    }
    Iterator<? extends Element> found =
        element instanceof Vertex ? vertices(element.id()) : edges(element.id());
    return found.hasNext() ? found.next() : element;
  }

  Graph owner() {
    return owner;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Runs a part of a traversal within {@link NumberedGraph#hold}, if it may read an index. */
  public <R extends @Nullable Object> R hold(Supplier<R> work) {
    NumberedElements elements = numbered;
    return elements == null ? work.get() : elements.graph.hold(work);
  }

  /** Turns to the store's topology index, if it has one by now. */
  public void lookForIndex() {
    numbered();
  }

  /** Returns the vertices with these labels, or all for none. */
  public Iterator<Vertex> verticesOfTypes(Set<String> types) {
    NumberedElements elements = numbered();
    if (elements != null) {
      return elements.vertices(elements.graph.entities(types));
    }
    return verticesOf(
        (types.isEmpty()
                ? snapshot.entities()
                : snapshot.entities(EntityFilter.ALL.type(types.toArray(String[]::new))))
            .iterator());
  }

  /** Returns the edges with these labels, or all for none. */
  public Iterator<Edge> edgesOfTypes(Set<String> types) {
    NumberedElements elements = numbered();
    return elements == null
        ? edgesOf(snapshot.relationships(types, Set.of()).iterator())
        : elements.edges(elements.graph.relationships(types));
  }

  public Iterator<Vertex> verticesOf(Iterator<Entity> entities) {
    NumberedElements elements = numbered();
    return IteratorUtils.map(
        entities,
        entity ->
            elements == null
                ? new EntityVertex(this, entity)
                : elements.existingVertex(entity.id()));
  }

  /** Returns an entity of the snapshot as a number, or null while there is no topology index. */
  @Nullable NumberVertex indexedVertex(String id) {
    NumberedElements elements = numbered();
    return elements == null ? null : elements.existingVertex(id);
  }

  Iterator<Edge> edgesOf(Iterator<Relationship> relationships) {
    return IteratorUtils.map(relationships, each -> new RelationshipEdge(this, each));
  }

  /** Lets the budget see a record that a step loaded in a loop of its own. */
  void afterLoading() {
    beforeAllocating.accept(0);
  }

  public void beforeParsing(PropertyMap properties) {
    beforeAllocating.accept(parsedBytes(properties));
  }

  private @Nullable NumberedElements numbered() {
    NumberedGraph graph = snapshot.numbered().orElse(null);
    NumberedElements elements = numbered;
    if (graph == null || elements == null || !elements.graph.equals(graph)) {
      elements = graph == null ? null : new NumberedElements(this, graph);
      numbered = elements;
    }
    return elements;
  }

  /** Bounds the heap needed to parse properties. Each of {@code [{},{},…]} becomes a map, twice. */
  private static long parsedBytes(PropertyMap properties) {
    ByteBuffer json = properties.utf8();
    long bytes = 4L * json.limit();
    if (json.limit() > SMALL_JSON) {
      for (int i = 0; i < json.limit(); i++) {
        byte next = json.get(i);
        bytes += next == '{' || next == '[' || next == ':' ? 96 : next == ',' ? 32 : 0;
      }
    }
    return bytes;
  }
}
