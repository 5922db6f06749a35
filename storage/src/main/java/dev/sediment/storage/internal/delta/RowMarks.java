package dev.sediment.storage.internal.delta;

import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.read.CommonTexts;
import dev.sediment.storage.internal.topology.AdjacencyLists;
import dev.sediment.storage.internal.topology.Topology;
import dev.sediment.storage.model.EntityKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Works out which marks one row of a newer layer adds to the {@link Delta}. Only one thread at a
 * time may call it.
 */
final class RowMarks {
  private final Topology topology;
  private final Delta delta;
  private final Map<TouchedEdge.Place, TouchedEdge> addedPlaces = new HashMap<>();
  private final Map<EntityKey, TouchedEdge> firstPlaces = new HashMap<>();

  RowMarks(Topology topology, Delta delta) {
    this.topology = topology;
    this.delta = delta;
  }

  /** Marks a node row's direct write, or its parts. */
  void node(NodeTable table, int row, boolean parts, long sequence) {
    if (parts ? table.parts(row).isEmpty() : table.kind(row) == RowKind.ABSENT) {
      return;
    }
    TouchedEntity entity = delta.entityWith(new EntityKey(table.high(row), table.low(row)));
    delta.rewrite(entity, sequence);
    if (entity.number >= topology.entities()
        || !keepsType(table, row, parts, topology.entityType(entity.number))) {
      delta.doubt(entity);
    }
  }

  /** Marks an edge row's direct write, or its parts. */
  void edge(EdgeTable table, int row, boolean parts, long sequence) {
    if (parts ? table.parts(row).isEmpty() : table.kind(row) == RowKind.ABSENT) {
      return;
    }
    List<Part> listed = parts ? PartList.read(table, row) : List.of();
    boolean hasEnds =
        parts
            ? listed.stream().anyMatch(part -> part.table() != null)
            : RowKind.isLive(table.kind(row));
    boolean onlyAdds = hasEnds && listed.stream().allMatch(RowMarks::onlyAdds);
    EdgeIdentity identity = table.identity(row);
    // A row that moves or deletes a relationship by its given id does not name the old ends.
    TouchedEdge first = identity.hasId() ? firstPlace(identity) : null;
    TouchedEdge edge =
        hasEnds ? placeAt(identity) : identity.hasId() ? first : knownPlace(identity);
    if (edge != null) {
      delta.rewrite(edge, sequence);
      delta.rewrite(edge.first, sequence);
      if (!onlyAdds || !edge.equals(edge.first)) {
        delta.doubt(edge.first);
      }
    }
  }

  /** Marks a detach. It may remove a direct write that hid parts with other ends. */
  void detach(EntityKey key, long sequence) {
    TouchedEntity entity = delta.entityWith(key);
    if (entity.detachedAt == 0
        && entity.number < topology.numbers()
        && topology.base().graph().hasContributions()) {
      addHiddenPlaces(topology.outgoing(), entity.number, position -> position);
      addHiddenPlaces(topology.incoming(), entity.number, topology::incomingRelationship);
    }
    delta.detach(entity, sequence);
  }

  private void addHiddenPlaces(AdjacencyLists lists, int entity, IntUnaryOperator relationshipAt) {
    for (int at = lists.start(entity), end = lists.start(entity + 1); at < end; at++) {
      int relationship = relationshipAt.applyAsInt(at);
      if (AdjacencyLists.hasId(lists.entryAt(at))
          && topology.relationshipLocation(relationship) < 0) {
        EdgeIdentity identity = topology.identity(relationship);
        if (!topology.base().graph().placesOfParts(identity).stream().allMatch(identity::equals)) {
          firstPlace(identity);
        }
      }
    }
  }

  /**
   * Returns the first place of a given id, if it has one. The index has only the place of the
   * winning part, so this also adds those of the others, which may win yet.
   */
  private @Nullable TouchedEdge firstPlace(EdgeIdentity identity) {
    TouchedEdge first = firstPlaces.get(identity.idKey());
    if (first != null) {
      return first;
    }
    int number = topology.findRelationship(identity.idKey());
    if (number < 0) {
      return null;
    }
    List<EdgeIdentity> hidden = topology.base().graph().placesOfParts(identity);
    first = delta.indexedEdge(number, identity.idKey());
    firstPlaces.put(identity.idKey(), first);
    hidden.forEach(this::placeAt);
    return first;
  }

  /** Returns the relationship at the place that a row gives it, which may be a new one. */
  private TouchedEdge placeAt(EdgeIdentity identity) {
    TouchedEdge known = knownPlace(identity);
    if (known != null) {
      return known;
    }
    TouchedEntity from = delta.entityWith(identity.from());
    TouchedEntity to = delta.entityWith(identity.to());
    TouchedEdge.Place place = place(from.number, to.number, identity);
    TouchedEdge edge = delta.addEdge(place, from, to, firstPlaces.get(identity.idKey()));
    addedPlaces.put(place, edge);
    if (identity.hasId()) {
      firstPlaces.putIfAbsent(identity.idKey(), edge);
    }
    return edge;
  }

  private @Nullable TouchedEdge knownPlace(EdgeIdentity identity) {
    int from = delta.find(identity.from());
    int to = delta.find(identity.to());
    if (from < 0 || to < 0) {
      return null;
    }
    TouchedEdge.Place place = place(from, to, identity);
    if (identity.hasId()) {
      TouchedEdge first = firstPlaces.get(identity.idKey());
      return first != null && first.place.equals(place) ? first : addedPlaces.get(place);
    }
    int number = topology.findRelationship(from, to, place.type());
    return number >= 0 ? delta.indexedEdge(number, EdgeRow.NO_ID) : addedPlaces.get(place);
  }

  private static TouchedEdge.Place place(int from, int to, EdgeIdentity identity) {
    return new TouchedEdge.Place(
        from,
        to,
        CommonTexts.decode(identity.type()),
        identity.hasId() ? identity.idKey() : EdgeRow.NO_ID);
  }

  /** Returns whether an entity of this type is sure to be one still after the row. */
  private static boolean keepsType(NodeTable table, int row, boolean parts, String type) {
    if (!parts) {
      return RowKind.isLive(table.kind(row))
          && CommonTexts.decode(table.text(row, NodeColumn.TYPE)).equals(type);
    }
    return PartList.read(table, row).stream()
        .allMatch(part -> onlyAdds(part) && CommonTexts.decode(part.values().type()).equals(type));
  }

  private static boolean onlyAdds(Part part) {
    return part.count() >= 0 && part.table() != null;
  }
}
