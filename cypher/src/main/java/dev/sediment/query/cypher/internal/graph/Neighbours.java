package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Edge;
import dev.sediment.query.cypher.internal.value.Node;

/**
 * A cursor over the edges of one node at a time. When it follows both directions, it returns a
 * self-loop once.
 */
public interface Neighbours extends NodeSource {
  /** Starts again, before a node's edges. {@link #next} then returns the far end of each. */
  void of(Node near);

  /** As {@link #of}, for only the edges with this far end. */
  void between(Node near, Node far);

  /** Returns the edge that it has moved to. */
  Edge edge();

  /** Counts a node's edges, which ends the current walk. */
  long degree(Node near);

  /** As {@link #degree}, but quick for any node, and only good enough to choose by. */
  long estimateDegree(Node near);

  /**
   * Starts on a node of an index whose nodes are walked in order, and has the edges of the next few
   * fetched meanwhile.
   */
  default void of(NodeIndex nodes, int position) {
    of(nodes.get(position));
  }
}
