package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.graph.Neighbours;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.internal.limits.Deadline;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The conditions on each hop of a variable-length relationship. */
final class StepTest {
  private final @Nullable Object[] slots;
  private final Link.Repeat repeat;
  private final BooleanSupplier passes;

  StepTest(Leg leg, Execution run) {
    slots = run.slots();
    repeat = leg.repeat();
    passes = run.test(repeat.conditions());
  }

  /** Returns the far end of the cursor's next edge that passes, or null. */
  @Nullable Node next(Neighbours edges) {
    for (Node far; (far = edges.next()) != null; ) {
      Deadline.checkInterrupt();
      if (repeat.conditions().isEmpty()) {
        return far;
      }
      slots[repeat.stepNode().slot()] = far;
      slots[repeat.stepEdge().slot()] = edges.edge();
      if (passes.getAsBoolean()) {
        return far;
      }
    }
    return null;
  }
}
