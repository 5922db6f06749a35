package dev.sediment.storage.internal.indexed;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.Prefetch;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.read.Cursor;
import dev.sediment.storage.internal.read.Records;
import dev.sediment.storage.internal.topology.Tables;
import dev.sediment.storage.internal.topology.Topology;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Returns the visible relationships of one entity as whole records, through the index. Each needs
 * its own row and the id of its far end, so they are read in small groups whose cache misses
 * overlap; see {@link Prefetch}.
 */
public final class IndexedHop implements Cursor<Relationship> {
  private static final int GROUP = 16;

  private final IndexedGraph graph;
  private final String id;
  private final IndexedAdjacency adjacency;
  private final int[] relationships = new int[GROUP];
  private final int[] farEnds = new int[GROUP];
  // A bit for each that leaves the entity.
  private int outgoing;
  private int count;
  private int next;

  /** Starts before the first. */
  public IndexedHop(
      IndexedGraph graph, String id, EntityKey key, Direction direction, Set<String> types) {
    this.graph = graph;
    this.id = id;
    adjacency = new IndexedAdjacency(graph, direction, types);
    int entity = graph.find(key);
    if (entity >= 0) {
      adjacency.of(entity);
    }
  }

  @Override
  public @Nullable Relationship next() {
    if (next == count && !readGroup()) {
      return null;
    }
    EdgeRow edge = graph.edgeRow(relationships[next]);
    String far = graph.entityId(farEnds[next]);
    return (outgoing & 1 << next++) != 0
        ? Records.relationship(id, edge, far)
        : Records.relationship(far, edge, id);
  }

  private boolean readGroup() {
    Interrupts.check();
    next = 0;
    outgoing = 0;
    for (count = 0; count < GROUP && (farEnds[count] = adjacency.next()) >= 0; count++) {
      relationships[count] = adjacency.relationship();
      outgoing |= adjacency.isOutgoing() ? 1 << count : 0;
    }
    Topology topology = graph.topology;
    for (int i = 0; i < count; i++) {
      Prefetch.touch(
          relationships[i] < topology.relationships()
              ? topology.relationshipLocation(relationships[i])
              : 0);
      Prefetch.touch(farEnds[i] < topology.entities() ? topology.entityLocation(farEnds[i]) : 0);
    }
    prefetchRows(EdgeTable::prefetchWholeRow, NodeTable::locateId);
    prefetchRows(EdgeTable::prefetchTexts, NodeTable::prefetchId);
    return count > 0;
  }

  private void prefetchRows(ObjIntConsumer<EdgeTable> ofEdge, ObjIntConsumer<NodeTable> ofNode) {
    Topology topology = graph.topology;
    Tables<EdgeTable> edges = topology.base().edges();
    Tables<NodeTable> nodes = topology.base().nodes();
    for (int i = 0; i < count; i++) {
      if (relationships[i] < topology.relationships()) {
        int location = topology.relationshipLocation(relationships[i]);
        ofEdge.accept(edges.table(location), edges.row(location));
      }
      if (farEnds[i] < topology.entities()) {
        int location = topology.entityLocation(farEnds[i]);
        ofNode.accept(nodes.table(location), nodes.row(location));
      }
    }
  }
}
