package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.GraphSchema.EntityType;
import dev.sediment.storage.model.GraphSchema.RelationshipType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * Finds a graph's schema in one pass over its records. Its memory grows with the schema, and not
 * with the graph.
 */
final class SchemaScan {
  /** The heap for one type, besides its characters: in the scan, and then in the result. */
  private static final int TYPE_BYTES = 384;

  /** Comparable, so that a hash table stays quick even if a producer makes their hashes collide. */
  private record Link(String type, String from, String to) implements Comparable<Link> {
    private static final Comparator<Link> ORDER =
        Comparator.comparing(Link::type).thenComparing(Link::from).thenComparing(Link::to);

    @Override
    public int compareTo(Link other) {
      return ORDER.compare(this, other);
    }
  }

  private final GraphReader graph;
  private final boolean withProperties;
  private final LongConsumer memory;
  private final LongConsumer charge = this::charge;
  private long held;

  SchemaScan(GraphReader graph, boolean withProperties, LongConsumer memory) {
    this.graph = graph;
    this.withProperties = withProperties;
    this.memory = memory;
  }

  GraphSchema run() {
    return new GraphSchema(entityTypes(), relationshipTypes());
  }

  /** Returns how much heap it has taken. */
  long held() {
    return held;
  }

  private List<EntityType> entityTypes() {
    Map<String, PropertyTally> tallies = new HashMap<>();
    for (NodeScan scan = graph.nodes(); scan.next(); ) {
      tallies
          .computeIfAbsent(CommonTexts.decode(scan.type()), type -> newTally(type.length()))
          .add(withProperties ? scan.properties() : Text.EMPTY, charge);
    }
    return tallies.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(
            each ->
                new EntityType(
                    each.getKey(), each.getValue().records(), each.getValue().properties()))
        .toList();
  }

  private List<RelationshipType> relationshipTypes() {
    Map<Link, PropertyTally> tallies = new HashMap<>();
    for (TypedEdges edges = new TypedEdges(graph); edges.next(); ) {
      tallies
          .computeIfAbsent(new Link(edges.type(), edges.fromType(), edges.toType()), this::newTally)
          .add(withProperties ? edges.properties() : Text.EMPTY, charge);
    }
    return tallies.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(each -> relationshipType(each.getKey(), each.getValue()))
        .toList();
  }

  private static RelationshipType relationshipType(Link link, PropertyTally tally) {
    return new RelationshipType(
        link.type(), link.from(), link.to(), tally.records(), tally.properties());
  }

  private PropertyTally newTally(Link link) {
    return newTally(link.type().length() + link.from().length() + link.to().length());
  }

  private PropertyTally newTally(int characters) {
    charge(TYPE_BYTES + 2L * characters);
    return new PropertyTally();
  }

  private void charge(long bytes) {
    held += bytes;
    memory.accept(held);
  }
}
