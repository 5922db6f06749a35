package dev.sediment.query.gremlin.internal.structure;

import dev.sediment.storage.numbered.Column;
import dev.sediment.storage.numbered.NumberScan;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/** Gives the vertices and edges of one {@link NumberedGraph}, and the columns that they share. */
final class NumberedElements {
  /** The memory limit does not have to hear of a text up to this long. */
  static final int SHORT_TEXT = 256;

  private static final int MOST_COLUMNS = 256;

  final StoredGraph owner;
  final NumberedGraph graph;
  private final Map<String, Column> entityColumns = new ConcurrentHashMap<>();
  private final Map<String, Column> relationshipColumns = new ConcurrentHashMap<>();

  NumberedElements(StoredGraph owner, NumberedGraph graph) {
    this.owner = owner;
    this.graph = graph;
  }

  Iterator<Vertex> vertices(NumberScan scan) {
    return new NumberIterator<>(scan, number -> new NumberVertex(this, number));
  }

  Iterator<Edge> edges(NumberScan scan) {
    return new NumberIterator<>(scan, number -> new NumberEdge(this, number));
  }

  Optional<Vertex> vertex(String id) {
    int number = graph.find(id);
    return number == NumberedGraph.NONE
        ? Optional.empty()
        : Optional.of(new NumberVertex(this, number));
  }

  /** Takes the id of an entity that the snapshot is known to hold. */
  NumberVertex existingVertex(String id) {
    return new NumberVertex(this, graph.find(id));
  }

  Column entityColumn(String key) {
    Column known = entityColumns.get(key);
    return known != null ? known : keep(entityColumns, key, graph.entityColumn(key));
  }

  Column relationshipColumn(String key) {
    Column known = relationshipColumns.get(key);
    return known != null ? known : keep(relationshipColumns, key, graph.relationshipColumn(key));
  }

  private static Column keep(Map<String, Column> columns, String key, Column column) {
    if (columns.size() < MOST_COLUMNS && key.length() <= SHORT_TEXT) {
      columns.put(key, column);
    }
    return column;
  }
}
