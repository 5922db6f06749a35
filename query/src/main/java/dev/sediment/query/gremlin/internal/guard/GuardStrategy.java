package dev.sediment.query.gremlin.internal.guard;

import dev.sediment.query.gremlin.internal.strategy.HoldStrategy;
import dev.sediment.query.gremlin.internal.strategy.Steps;
import java.util.List;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.WherePredicateStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.WhereTraversalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.InjectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ComputerAwareStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.EmptyStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ProfileStep;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.AbstractTraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.EdgeLabelVerificationStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.ReadOnlyStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.ReservedKeysVerificationStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.StandardVerificationStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Inserts a {@link GuardStep} between the steps of a finished plan, so that the budget is checked
 * for every traverser. It runs after all other strategies, and therefore affects no optimisation.
 */
@SuppressWarnings("serial") // It belongs to one run of one query.
public final class GuardStrategy
    extends AbstractTraversalStrategy<TraversalStrategy.VerificationStrategy>
    implements TraversalStrategy.VerificationStrategy {
  private final GremlinBudget budget;
  private final Bulks bulks;

  public GuardStrategy(GremlinBudget budget) {
    this.budget = budget;
    this.bulks = new Bulks(budget);
  }

  @Override
  public Set<Class<? extends VerificationStrategy>> applyPrior() {
    return Set.of(
        StandardVerificationStrategy.class,
        HoldStrategy.class,
        ReadOnlyStrategy.class,
        EdgeLabelVerificationStrategy.class,
        ReservedKeysVerificationStrategy.class);
  }

  @Override
  public void apply(Traversal.Admin<?, ?> traversal) {
    if (traversal.isRoot()) {
      Arithmetic.guard(traversal.getSideEffects(), budget);
      guard(traversal, null);
    }
  }

  /** Throws if a traverser that has left the plan may stand for more walks than its bulk says. */
  public void requireExactBulk(Traverser.Admin<?> traverser) {
    bulks.requireExact(traverser);
  }

  private void guard(Traversal.Admin<?, ?> traversal, @Nullable GuardStep<?> owner) {
    List<Step<?, ?>> steps = Steps.of(traversal);
    if (steps.isEmpty() || steps.stream().anyMatch(GuardStep.class::isInstance)) {
      return;
    }
    boolean open = true;
    for (Step<?, ?> original : steps) {
      budget.checkTime();
      if (original instanceof ProfileStep) {
        continue; // It times the step right before it.
      }
      Step<?, ?> step = Arithmetic.guard(original, budget);
      StepCosts.watchSampling(step, budget);
      GuardStep<?> before = null;
      if (takesGuardBefore(step)) {
        before = new GuardStep<>(traversal, budget, bulks, StepCosts.of(step, budget, bulks));
        traversal.addStep(Steps.indexOf(step), before);
      }
      for (Traversal.Admin<?, ?> child : Steps.children(step)) {
        guard(child, before);
      }
      open = !mustBeLast(step);
    }
    if (open) {
      StepCost report = owner == null ? StepCost.NONE : StepCost.before(owner::childGave);
      traversal.addStep(new GuardStep<>(traversal, budget, bulks, report));
    }
  }

  /**
   * TinkerPop finds some steps by their place. And {@code inject} and {@code repeat} add traversers
   * to their own queue, where the inputs of a first step have to wait too.
   */
  private static boolean takesGuardBefore(Step<?, ?> step) {
    Step<?, ?> previous = step.getPreviousStep();
    if (previous instanceof MatchStep.MatchStartStep) {
      return !(step instanceof WherePredicateStep || step instanceof WhereTraversalStep);
    }
    return !(previous instanceof EmptyStep)
        || !(step.getTraversal().isRoot()
            || step.getTraversal().getParent() instanceof MatchStep
            || step instanceof WhereTraversalStep.WhereStartStep
            || step instanceof InjectStep
            || step instanceof RepeatStep);
  }

  private static boolean mustBeLast(Step<?, ?> step) {
    return step instanceof MatchStep.MatchEndStep
        || step instanceof WhereTraversalStep.WhereEndStep
        || step instanceof RepeatStep.RepeatEndStep
        || step instanceof ComputerAwareStep.EndStep;
  }
}
