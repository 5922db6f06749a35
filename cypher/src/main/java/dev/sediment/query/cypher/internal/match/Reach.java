package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Fanout;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.graph.NodeIndex;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.storage.model.Direction;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a {@link VarExpand} when only its distinct end nodes matter, and finds them breadth
 * first. The pattern must allow paths of one edge: then a node other than the start is an end
 * exactly if its shortest path is within the maximum length.
 *
 * @param into whether the far end is known already, so that it can stop there
 */
public record Reach(Leg leg, boolean into) implements Operator {
  @Override
  public String name() {
    return into ? "ReachInto" : "Reach";
  }

  @Override
  public String details() {
    return leg.toString();
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    return new Search(this, run, input);
  }

  private static final class Search extends Fanout {
    private final Leg leg;
    private final boolean into;
    private final Execution run;
    private final Neighbours edges;
    private final StepTest steps;
    private final Account account;
    // Without a direction, an edge back is no cycle. One is closed where two branches meet.
    private final boolean tracksBranches;
    private NodeIndex seen;
    private IntList branches;
    private IntList depths;
    private int expanding;
    private boolean startGiven;
    private boolean finished;

    Search(Reach plan, Execution run, RowSource input) {
      super(input);
      leg = plan.leg;
      into = plan.into;
      this.run = run;
      edges = leg.open(run);
      steps = new StepTest(leg, run);
      account = run.newAccount();
      tracksBranches = leg.direction() == Direction.BOTH;
      seen = run.graph().newIndex(account);
      branches = new IntList(account);
      depths = new IntList(account);
    }

    @Override
    protected void begin() {
      account.reuse();
      seen = run.graph().newIndex(account);
      branches = new IntList(account);
      depths = new IntList(account);
      seen.add(Leg.nodeAt(run.slots(), leg.near().slot()));
      branches.add(0);
      depths.add(0);
      expanding = -1;
      startGiven = false;
      finished = false;
    }

    @Override
    protected boolean advance() {
      @Nullable Object[] slots = run.slots();
      for (Node end; !finished && (end = nextEnd()) != null; ) {
        if (!into || end.equals(slots[leg.far().slot()])) {
          slots[leg.far().slot()] = end;
          finished = into;
          return true;
        }
      }
      return false;
    }

    private @Nullable Node nextEnd() {
      if (leg.repeat().fewest() == 0 && !startGiven) {
        startGiven = true;
        return seen.get(0);
      }
      while (true) {
        Node far = expanding < 0 ? null : steps.next(edges);
        if (far == null) {
          if (++expanding == seen.size() || depths.get(expanding) >= leg.repeat().most()) {
            return null;
          }
          edges.of(seen, expanding);
          continue;
        }
        int position = seen.add(far);
        if (position == depths.size()) {
          depths.add(depths.get(expanding) + 1);
          if (tracksBranches) {
            branches.add(expanding == 0 ? position : branches.get(expanding));
          }
          return far;
        } else if (!startGiven && closesCycle(position)) {
          startGiven = true;
          return seen.get(0);
        }
      }
    }

    /**
     * Returns whether the edge to a node that has been seen closes a short enough cycle through the
     * first.
     */
    private boolean closesCycle(int position) {
      if (!tracksBranches) {
        return position == 0;
      }
      boolean anotherBranch =
          expanding == 0 || (position != 0 && branches.get(position) != branches.get(expanding));
      return anotherBranch
          && depths.get(expanding) + 1L + depths.get(position) <= leg.repeat().most();
    }
  }
}
