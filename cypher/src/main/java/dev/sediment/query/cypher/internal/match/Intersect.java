package dev.sediment.query.cypher.internal.match;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Fanout;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.internal.limits.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes that two legs both reach. For each row it iterates over the shorter edge list and
 * searches the longer one, so the cost depends on the end with fewer edges, even if the other is a
 * hub.
 */
public record Intersect(Leg first, Leg second) implements Operator {
  @Override
  public String details() {
    return first + ", " + second;
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    @Nullable Object[] slots = run.slots();
    int far = first.far().slot();
    Side one = new Side(first, run);
    Side other = new Side(second, run);
    return new Fanout(input) {
      private Side walked = one;
      private Side searched = other;
      private boolean searching;

      @Override
      protected void begin() {
        boolean firstIsShorter = one.look() <= other.look();
        walked = firstIsShorter ? one : other;
        searched = firstIsShorter ? other : one;
        walked.edges.of(walked.near());
        searching = false;
      }

      @Override
      protected boolean advance() {
        Node reached = searching ? searched.edges.next() : null;
        while (reached == null) {
          Node candidate = walked.edges.next();
          if (candidate == null) {
            return false;
          }
          Deadline.checkInterrupt();
          searched.edges.between(searched.near(), candidate);
          reached = searched.edges.next();
        }
        searching = true;
        slots[far] = reached;
        walked.setEdge();
        searched.setEdge();
        return true;
      }
    };
  }

  private static final class Side {
    final Neighbours edges;
    private final Leg leg;
    private final @Nullable Object[] slots;
    private @Nullable Node near;
    private long degree;

    Side(Leg leg, Execution run) {
      this.leg = leg;
      edges = leg.open(run);
      slots = run.slots();
    }

    /** Takes its node from the row, and returns its degree. */
    long look() {
      Node current = Leg.nodeAt(slots, leg.near().slot());
      if (!current.equals(near)) {
        near = current;
        degree = edges.estimateDegree(current);
      }
      return degree;
    }

    Node near() {
      return requireNonNull(near);
    }

    void setEdge() {
      if (leg.keepsEdge()) {
        slots[leg.link().edge().slot()] = edges.edge();
      }
    }
  }
}
