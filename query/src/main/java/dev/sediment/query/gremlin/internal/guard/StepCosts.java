package dev.sediment.query.gremlin.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.gremlin.internal.strategy.DegreeSumStep;
import dev.sediment.query.gremlin.internal.structure.Values;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.step.Barrier;
import org.apache.tinkerpop.gremlin.process.traversal.step.ByModulating;
import org.apache.tinkerpop.gremlin.process.traversal.step.FilteringBarrier;
import org.apache.tinkerpop.gremlin.process.traversal.step.Grouping;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.RangeGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.SampleGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsNumberStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsStringGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.AsStringLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ConcatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.CountGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.DedupLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FoldStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GroupCountStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.IndexStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MeanGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MeanLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.OrderLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ProductStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.RangeLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ReverseStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SampleLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SumGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SumLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.TailLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ToLowerGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ToUpperGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.AggregateStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.GroupCountSideEffectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.StringLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.util.ListFunction;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/**
 * The costs of the steps for which a check before and after is not enough: those that can build a
 * value far larger than their input at once, collect data outside their fields, or loop without
 * consuming a traverser.
 */
final class StepCosts {
  private static final int LIST_SLOT = 16;
  private static final int PAIR = 64;

  /** Each makes a copy or two of its input. */
  private static final List<Class<?>> COPYING =
      List.of(
          IndexStep.class,
          DedupLocalStep.class,
          OrderLocalStep.class,
          SampleLocalStep.class,
          RangeLocalStep.class,
          TailLocalStep.class,
          ReverseStep.class,
          StringLocalStep.class,
          ToUpperGlobalStep.class,
          ToLowerGlobalStep.class,
          AsStringGlobalStep.class,
          AsStringLocalStep.class,
          ConcatStep.class,
          ListFunction.class);

  private static final List<Class<?>> COUNTING =
      List.of(
          CountGlobalStep.class,
          DegreeSumStep.class,
          GroupCountStep.class,
          GroupCountSideEffectStep.class);

  private StepCosts() {}

  static StepCost of(Step<?, ?> step, GremlinBudget budget, Bulks bulks) {
    Optional<StepCost> ofText = TextCosts.of(step, budget);
    if (ofText.isPresent()) {
      return ofText.get();
    } else if (step instanceof ProductStep<?, ?> product) {
      return StepCost.before(in -> reservePairs(in.get(), product.getParameterItems(), budget))
          .andAfterChild((input, result, weight) -> reservePairs(input, result, budget));
    } else if (step instanceof FoldStep<?, ?> fold && fold.isListFold()) {
      return StepCost.before(in -> budget.reserve(in.bulk(), LIST_SLOT));
    } else if (step instanceof AggregateStep<?> aggregate) {
      return StepCost.before(in -> bulks.aggregate(aggregate.getSideEffectKey(), in.bulk()))
          .keeping(StepCost.Keeps.INPUTS);
    } else if (step instanceof SumGlobalStep || step instanceof MeanGlobalStep) {
      return StepCost.before(
          in -> {
            bulks.requireExact(in);
            Arithmetic.check(in.get());
          });
    } else if (step instanceof SumLocalStep
        || step instanceof MeanLocalStep
        || step instanceof AsNumberStep) {
      return StepCost.before(in -> Values.items(in.get()).forEach(Arithmetic::check));
    } else if (isAny(step, COUNTING)) {
      return StepCost.before(bulks::requireExact).keeping(StepCost.Keeps.CHILD_RESULTS);
    } else if (step instanceof RangeGlobalStep<?> range
        && range.getLowRange() > Integer.MAX_VALUE) {
      return StepCost.before(bulks::requireExact);
    } else if (isAny(step, COPYING)) {
      return StepCost.before(in -> budget.reserve(3, Weight.of(in.get(), budget)))
          .andAfterChild(
              (input, result, weight) -> budget.reserve(3, Weight.of(input, budget) + weight));
    } else if (gathersInputs(step)) {
      return StepCost.NONE.keeping(StepCost.Keeps.INPUTS);
    }
    return step instanceof ByModulating
        ? StepCost.NONE.keeping(StepCost.Keeps.CHILD_RESULTS)
        : StepCost.NONE;
  }

  /** {@code sample} draws until it has enough, which with weights of zero is never. */
  static void watchSampling(Step<?, ?> step, GremlinBudget budget) {
    if (step instanceof SampleGlobalStep || step instanceof SampleLocalStep) {
      Random source = PrivateField.SAMPLE_RANDOM.read(step);
      @SuppressWarnings("serial")
      Random watched =
          new Random() {
            @Override
            protected int next(int bits) {
              budget.checkTime();
              return requireNonNull(source).nextInt() >>> (Integer.SIZE - bits);
            }
          };
      PrivateField.SAMPLE_RANDOM.write(step, watched);
    }
  }

  /** A loop with a barrier in it, and a filter that ends a group's values, drain their input. */
  private static boolean gathersInputs(Step<?, ?> step) {
    if (step instanceof RepeatStep<?> repeat) {
      return repeat.getRepeatTraversal() != null
          && TraversalHelper.hasStepOfAssignableClassRecursively(
              Barrier.class, repeat.getRepeatTraversal());
    }
    return step instanceof FilteringBarrier && step.getTraversal().getParent() instanceof Grouping;
  }

  private static void reservePairs(
      @Nullable Object left, @Nullable Object right, GremlinBudget budget) {
    budget.reserve(
        IteratorUtils.count(Values.items(left)), PAIR * IteratorUtils.count(Values.items(right)));
  }

  private static boolean isAny(Step<?, ?> step, List<Class<?>> types) {
    return types.stream().anyMatch(type -> type.isInstance(step));
  }
}
