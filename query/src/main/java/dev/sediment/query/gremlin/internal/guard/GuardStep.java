package dev.sediment.query.gremlin.internal.guard;

import dev.sediment.query.gremlin.internal.structure.StoredElement;
import java.util.ArrayList;
import java.util.List;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.AbstractStep;
import org.jspecify.annotations.Nullable;

/**
 * Passes each traverser to the next step, after checking that the budget allows that step's work on
 * it.
 */
@SuppressWarnings("serial") // It belongs to one run of one query.
final class GuardStep<S> extends AbstractStep<S, S> {
  /** Roughly what a step allocates for a traverser; a step that needs more has a cost. */
  private static final int TRAVERSER = 256;

  private final GremlinBudget budget;
  private final Bulks bulks;
  private final StepCost cost;

  /** What the next step keeps in local variables, where {@link HeapSize} could not see it. */
  private List<@Nullable Object> kept = new ArrayList<>();

  private @Nullable Object input;
  private long childWeight;
  private long bulkPassed;

  GuardStep(Traversal.Admin<?, ?> traversal, GremlinBudget budget, Bulks bulks, StepCost cost) {
    super(traversal);
    this.budget = budget;
    this.bulks = bulks;
    this.cost = cost;
  }

  @Override
  protected Traverser.Admin<S> processNextStart() {
    if (!cost.keepsInputs()) {
      kept.clear();
    }
    Traverser.Admin<S> traverser = starts.next();
    input = traverser.get();
    childWeight = 0;
    bulkPassed = bulks.add(bulkPassed, traverser);
    // One element is never too heavy, and weighing it would read its record.
    if (!(input instanceof StoredElement)) {
      Weight.of(input, budget);
    }
    if (traversal.getSideEffects().getSackInitialValue() != null) {
      Weight.of(traverser.sack(), budget);
    }
    budget.reserve(TRAVERSER + (input instanceof String text ? text.length() : 0));
    cost.before().accept(traverser);
    if (cost.keepsInputs()) {
      kept.add(traverser);
    }
    return traverser;
  }

  /** Takes what a traversal inside the next step is about to hand to that step. */
  void childGave(Traverser.Admin<?> result) {
    if (cost.keepsChildResults()) {
      kept.add(result.get());
      childWeight += Weight.of(result.get(), budget);
      cost.afterChild().check(input, result.get(), childWeight);
    }
  }

  /**
   * Takes no traverser early: a branch asks its first step whether any are waiting, and equal ones
   * merge while they wait. A step that keeps its inputs has put them away once no more are coming.
   */
  @Override
  public boolean hasNext() {
    boolean more = starts.hasNext();
    if (!more && !kept.isEmpty()) {
      kept.clear();
    }
    return more;
  }

  @Override
  public void reset() {
    super.reset();
    kept = new ArrayList<>();
    input = null;
    bulkPassed = 0;
  }
}
