package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.tree.Ref;
import org.jspecify.annotations.Nullable;

/**
 * Replaces an {@link Expand} whose rows would only be counted, and reads the degree instead.
 *
 * @param count gets their number
 * @param keepsZero whether a row with no edges goes on
 */
public record Degree(Leg leg, Ref count, boolean keepsZero) implements Operator {
  @Override
  public String details() {
    return leg + " AS " + count.name();
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    @Nullable Object[] slots = run.slots();
    Neighbours edges = leg.open(run);
    int near = leg.near().slot();
    return new RowSource() {
      @Override
      public void open() {
        input.open();
      }

      @Override
      public boolean next() {
        while (input.next()) {
          long degree = edges.degree(Leg.nodeAt(slots, near));
          slots[count.slot()] = degree;
          if (degree > 0 || keepsZero) {
            return true;
          }
        }
        return false;
      }
    };
  }
}
