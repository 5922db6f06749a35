package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.graph.NodeSource;
import dev.sediment.query.cypher.internal.graph.PropertyReader;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.storage.model.Direction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The planner's cardinality estimates: counts from the store where it has them, and fixed
 * selectivities otherwise.
 */
final class Estimates {
  private static final double USUAL_LIST = 10;
  private static final double USUAL_PAGE = 100;
  private static final double MOST_ROWS = 1e18;
  private static final int SAMPLED_NODES = 128;

  private final GraphAccess graph;
  private final Map<Set<String>, Long> nodes = new HashMap<>();
  private final Map<Set<String>, Long> edges = new HashMap<>();
  private final Map<Ref, Set<String>> labels = new HashMap<>();
  private final Map<List<?>, Double> degrees = new HashMap<>();

  Estimates(GraphAccess graph) {
    this.graph = graph;
  }

  /**
   * Returns how many nodes have one of these labels. A label that is no type may be a class, and
   * those are not counted.
   */
  double nodes(Set<String> withLabels) {
    long count = nodes.computeIfAbsent(withLabels, graph::estimateNodes);
    return count > 0 || withLabels.isEmpty()
        ? Math.max(1, count)
        : Math.max(1, nodes(Set.of()) / 2);
  }

  /** Returns how many edges a variable's node has on average. */
  double degree(Ref node, Direction direction, Set<String> types) {
    Set<String> itsLabels = labels.getOrDefault(node, Set.of());
    return degrees.computeIfAbsent(
        List.of(itsLabels, direction, types),
        unused -> {
          // This many if all such edges belong to such nodes. A sample shows whether they do.
          double most =
              Math.max(1, edges.computeIfAbsent(types, graph::estimateEdges))
                  / nodes(itsLabels)
                  * (direction == Direction.BOTH ? 2 : 1);
          return itsLabels.isEmpty()
              ? most
              : Math.min(most, sampleDegree(itsLabels, direction, types));
        });
  }

  /** The nodes of a type are in the order of their hashes, so its first few are a fair sample. */
  private double sampleDegree(Set<String> ofLabels, Direction direction, Set<String> types) {
    NodeSource sample = graph.hasCounts() ? graph.nodes(ofLabels) : NodeSource.EMPTY;
    Neighbours neighbours = graph.neighbours(direction, types);
    double sum = 1; // An edge that the sample has missed.
    int count = 0;
    for (Node node; count < SAMPLED_NODES && (node = sample.next()) != null; count++) {
      sum += (double) neighbours.estimateDegree(node);
    }
    return count == 0 ? Double.POSITIVE_INFINITY : sum / count;
  }

  /** Notes that a variable has one of some labels, for the patterns that follow too. */
  void noteLabels(Ref node, Set<String> oneOf) {
    labels.put(node, oneOf);
  }

  /** Returns how many nodes a variable could hold. */
  double candidates(Ref node) {
    return nodes(labels.getOrDefault(node, Set.of()));
  }

  /**
   * Returns whether the store can find the nodes with a value of this property without a scan, as a
   * rule.
   */
  boolean hasIndex(String key) {
    return PropertyReader.hasStandIn(key) || graph.snapshot().indexedProperties().contains(key);
  }

  static double selectivity(Term condition) {
    if (condition instanceof Term.Compare compare) {
      return switch (compare.sign()) {
        case EQUAL -> 0.05;
        case UNEQUAL -> 0.95;
        default -> 0.3;
      };
    }
    return condition.calls(Constructs.IS_NODE) ? 1 : 0.5;
  }

  static double length(Term list) {
    return list.calls(Constructs.LIST_OF) ? list.parts().size() : USUAL_LIST;
  }

  static double groups(double rows) {
    return Math.min(rows, 10 * Math.sqrt(rows));
  }

  static double page(double rows, Clause.Page page) {
    return page.limit() == null
        ? rows
        : Math.min(
            rows,
            page.limit() instanceof Term.Constant limit && limit.value() instanceof Long count
                ? (double) count
                : USUAL_PAGE);
  }

  static double finite(double rows) {
    return Math.min(rows, MOST_ROWS);
  }
}
