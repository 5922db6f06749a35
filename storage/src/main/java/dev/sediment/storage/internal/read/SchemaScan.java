package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.GraphSchema.EntityType;
import dev.sediment.storage.model.GraphSchema.RelationshipType;
import dev.sediment.storage.numbered.Adjacency;
import dev.sediment.storage.numbered.NumberScan;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Finds a graph's schema in one pass over its records. Its memory grows with the schema, and not
 * with the graph.
 */
public final class SchemaScan {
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

  private final Map<String, PropertyTally> entities = new HashMap<>();
  private final Map<Link, PropertyTally> relationships = new HashMap<>();
  private final LongConsumer memory;
  private final LongConsumer charge = this::charge;
  private long held;

  /** Prepares one scan, which reports the heap that it holds as that grows. */
  public SchemaScan(LongConsumer memory) {
    this.memory = memory;
  }

  /** Finds the types and their counts from the topology index, and reads no record. */
  public GraphSchema withoutProperties(NumberedGraph graph) {
    Adjacency outgoing = graph.adjacency(Direction.OUT, Set.of());
    NumberScan scan = graph.entities(Set.of());
    for (int from; (from = scan.next()) != NumberedGraph.NONE; ) {
      String fromType = graph.entityType(from);
      addEntity(fromType, Text.EMPTY);
      outgoing.of(from);
      for (int to; (to = outgoing.next()) != NumberedGraph.NONE; ) {
        String type = graph.relationshipType(outgoing.relationship());
        addRelationship(new Link(type, fromType, graph.entityType(to)), Text.EMPTY);
      }
    }
    return result();
  }

  GraphSchema fromRecords(GraphReader graph, boolean withProperties) {
    for (NodeScan scan = graph.nodes(); scan.next(); ) {
      addEntity(CommonTexts.decode(scan.type()), withProperties ? scan.properties() : Text.EMPTY);
    }
    for (TypedEdges edges = new TypedEdges(graph); edges.next(); ) {
      addRelationship(
          new Link(edges.type(), edges.fromType(), edges.toType()),
          withProperties ? edges.properties() : Text.EMPTY);
    }
    return result();
  }

  /** Returns how much heap it has taken. */
  long held() {
    return held;
  }

  private void addEntity(String type, Text properties) {
    entities.computeIfAbsent(type, name -> newTally(name.length())).add(properties, charge);
  }

  private void addRelationship(Link link, Text properties) {
    relationships.computeIfAbsent(link, this::newTally).add(properties, charge);
  }

  private GraphSchema result() {
    return new GraphSchema(
        entities.entrySet().stream()
            .sorted(Map.Entry.comparingByKey())
            .map(
                each ->
                    new EntityType(
                        each.getKey(), each.getValue().records(), each.getValue().properties()))
            .toList(),
        relationships.entrySet().stream()
            .sorted(Map.Entry.comparingByKey())
            .map(each -> relationshipType(each.getKey(), each.getValue()))
            .toList());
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
