package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Fanout;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.value.Node;
import org.jspecify.annotations.Nullable;

/**
 * Produces one row for each path that matches a variable-length relationship.
 *
 * @param into whether the far end is known already
 */
public record VarExpand(Leg leg, boolean into) implements Operator {
  @Override
  public String name() {
    return into ? "VarExpandInto" : "VarExpand";
  }

  @Override
  public String details() {
    return leg.toString();
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    @Nullable Object[] slots = run.slots();
    TrailWalk walk = new TrailWalk(leg, run);
    int far = leg.far().slot();
    return new Fanout(input) {
      @Override
      protected void begin() {
        walk.start(Leg.nodeAt(slots, leg.near().slot()), leg.repeat().most());
      }

      @Override
      protected boolean advance() {
        for (Node end; (end = walk.next()) != null; ) {
          if (walk.path().size() >= leg.repeat().fewest() && (!into || end.equals(slots[far]))) {
            slots[far] = end;
            if (leg.keepsEdge()) {
              slots[leg.link().edge().slot()] = leg.inPatternOrder(walk.path());
            }
            return true;
          }
        }
        return false;
      }
    };
  }
}
