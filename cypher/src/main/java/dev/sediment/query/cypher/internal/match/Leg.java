package dev.sediment.query.cypher.internal.match;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.graph.Directions;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.Edge;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.storage.model.Direction;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A relationship of a pattern, together with the end from which it is followed.
 *
 * @param forward whether that end is the left
 * @param keepsEdge whether anything reads the link's variable, so that it must be set
 */
public record Leg(Link link, boolean forward, boolean keepsEdge) {
  public Ref near() {
    return forward ? link.left() : link.right();
  }

  public Ref far() {
    return forward ? link.right() : link.left();
  }

  public Direction direction() {
    return forward ? link.direction() : Directions.reverse(link.direction());
  }

  /** Returns the same link from its other end. */
  public Leg reverse() {
    return new Leg(link, !forward, keepsEdge);
  }

  Link.Repeat repeat() {
    return requireNonNull(link.repeat());
  }

  Neighbours open(Execution run) {
    return run.graph().neighbours(direction(), link.types());
  }

  /** Returns the node in a slot, which the plan has made sure of. */
  static Node nodeAt(@Nullable Object[] slots, int slot) {
    return (Node) requireNonNull(slots[slot]);
  }

  /** Returns edges that were met in this leg's order, from left to right. */
  ListValue inPatternOrder(List<Edge> edges) {
    Object[] items = edges.toArray();
    if (!forward) {
      Collections.reverse(Arrays.asList(items));
    }
    return ListValue.adopt(items);
  }

  @Override
  public String toString() {
    Link.Repeat repeat = link.repeat();
    StringBuilder inside = new StringBuilder(keepsEdge ? link.edge().name() : "");
    inside.append(link.types().isEmpty() ? "" : ":" + String.join("|", link.types()));
    if (repeat != null) {
      inside
          .append('*')
          .append(repeat.fewest())
          .append("..")
          .append(repeat.most() == Long.MAX_VALUE ? "" : repeat.most());
      inside.append(
          repeat.conditions().isEmpty() ? "" : " WHERE " + TermText.of(repeat.conditions()));
    }
    return "("
        + near().name()
        + (direction() == Direction.IN ? ")<-[" : ")-[")
        + inside
        + (direction() == Direction.OUT ? "]->(" : "]-(")
        + far().name()
        + ")";
  }
}
