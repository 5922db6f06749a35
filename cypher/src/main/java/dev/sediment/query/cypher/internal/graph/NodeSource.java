package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.internal.limits.Deadline;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An iterator over nodes. */
@FunctionalInterface
public interface NodeSource {
  /** Has no nodes. */
  NodeSource EMPTY = () -> null;

  /** Returns the next node, or null at the end. */
  @Nullable Node next();

  /** Returns the nodes of an iterator. */
  static NodeSource of(Iterator<Node> nodes) {
    return () -> nodes.hasNext() ? nodes.next() : null;
  }

  /** Returns the nodes of one source for each item, and opens each only when its turn comes. */
  static <T> NodeSource concat(Iterable<T> items, Function<T, NodeSource> open) {
    Iterator<T> rest = items.iterator();
    return new NodeSource() {
      private NodeSource current = EMPTY;

      @Override
      public @Nullable Node next() {
        Node node;
        while ((node = current.next()) == null && rest.hasNext()) {
          Deadline.checkInterrupt();
          current = open.apply(rest.next());
        }
        return node;
      }
    };
  }
}
