package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.GraphSchema.EntityType;
import dev.sediment.storage.model.GraphSchema.RelationshipType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Finds a graph's schema in one pass over its records. Its memory grows with the schema, and not
 * with the graph.
 */
final class SchemaScan {
  /** The heap for one type, besides its characters: in the scan, and then in the result. */
  private static final int TYPE_BYTES = 384;

  /** The ends of so many relationships are found together. */
  private static final int GROUP = 16;

  private static final int BOTH_ENDS = 0b11;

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
    EdgeScan scan = graph.edges(Set.of());
    EdgeScan.Found[] edges = new EdgeScan.Found[GROUP];
    boolean[] whole = new boolean[GROUP];
    // The key of each one's start, and then that of its end.
    long[] keys = new long[4 * GROUP];
    NodeGroup ends = graph.nodeGroup(2 * GROUP);
    for (int count = GROUP; count == GROUP; ) {
      for (count = 0; count < GROUP && scan.next(); count++) {
        edges[count] = scan.found();
        whole[count] = withProperties && scan.isWhole();
        keys[4 * count] = scan.table().fromHigh(scan.row());
        keys[4 * count + 1] = scan.table().fromLow(scan.row());
        keys[4 * count + 2] = scan.farHigh();
        keys[4 * count + 3] = scan.farLow();
      }
      int existing = ends.find(keys, 0, 2 * count);
      for (int i = 0; i < count; i++) {
        if ((existing >>> (2 * i) & BOTH_ENDS) == BOTH_ENDS) {
          EdgeScan.Found edge = edges[i];
          String type = CommonTexts.decode(edge.table().text(edge.row(), EdgeColumn.TYPE));
          tallies
              .computeIfAbsent(
                  new Link(type, ends.type(2 * i), ends.type(2 * i + 1)), this::newTally)
              .add(properties(scan, edge, whole[i]), charge);
        }
      }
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

  private Text properties(EdgeScan scan, EdgeScan.Found edge, boolean whole) {
    if (!withProperties) {
      return Text.EMPTY;
    }
    return whole ? edge.table().properties(edge.row()) : scan.fold(edge).metadata();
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
