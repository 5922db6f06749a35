package dev.sediment.query.gremlin.internal.structure;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;

/**
 * A vertex that is read from the segments. One reached over an edge is only an id at first. Its
 * hops use the topology index if that has been built meanwhile.
 */
final class EntityVertex extends StoredVertex {
  private final String id;

  EntityVertex(StoredGraph graph, Entity entity) {
    super(graph, entity);
    id = entity.id();
  }

  /** Takes the id of an entity that the snapshot is known to hold. */
  EntityVertex(StoredGraph graph, String id) {
    super(graph, null);
    this.id = id;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String label() {
    return entity().type();
  }

  @Override
  Entity load() {
    return graph.snapshot().entity(id).orElseThrow(this::missing);
  }

  @Override
  long degree(Direction way, Set<String> types) {
    NumberVertex indexed = graph.indexedVertex(id);
    return indexed != null
        ? indexed.degree(way, types)
        : IteratorUtils.count(relationships(way, types));
  }

  @Override
  Iterator<Edge> incident(Direction way, Set<String> types) {
    NumberVertex indexed = graph.indexedVertex(id);
    return indexed != null
        ? indexed.incident(way, types)
        : graph.edgesOf(relationships(way, types));
  }

  @Override
  Iterator<Vertex> adjacent(Direction way, Set<String> types) {
    NumberVertex indexed = graph.indexedVertex(id);
    if (indexed != null) {
      return indexed.adjacent(way, types);
    }
    return IteratorUtils.map(
        relationships(way, types),
        each -> new EntityVertex(graph, way == Direction.OUT ? each.to() : each.from()));
  }

  private Iterator<Relationship> relationships(Direction way, Set<String> types) {
    return graph.snapshot().relationshipsOf(id, way, types).iterator();
  }

  /** Not a {@link NoSuchElementException}, which TinkerPop takes for the end of the results. */
  private StoreException missing() {
    return new StoreException("the snapshot has a relationship of " + id + ", but not the entity");
  }
}
