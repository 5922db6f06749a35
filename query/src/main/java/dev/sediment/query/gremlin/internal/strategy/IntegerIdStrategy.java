package dev.sediment.query.gremlin.internal.strategy;

import dev.sediment.query.gremlin.internal.structure.Values;
import java.util.Collection;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.NotP;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.HasStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.AbstractTraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.ConnectiveP;
import org.apache.tinkerpop.gremlin.structure.T;

/**
 * Makes {@code hasId(7)} find the id "7", consistently with {@code V(7)} and with integer ids in
 * events.
 */
final class IntegerIdStrategy
    extends AbstractTraversalStrategy<TraversalStrategy.DecorationStrategy>
    implements TraversalStrategy.DecorationStrategy {
  private static final long serialVersionUID = 1;

  @Override
  public void apply(Traversal.Admin<?, ?> traversal) {
    for (Step<?, ?> step : Steps.of(traversal)) {
      if (step instanceof HasStep<?> has) {
        for (HasContainer condition : has.getHasContainers()) {
          if (T.id.getAccessor().equals(condition.getKey())) {
            spellAsText(condition.getPredicate());
          }
        }
      }
    }
  }

  @SuppressWarnings("unchecked") // These predicates compare any two objects.
  private static void spellAsText(P<?> predicate) {
    Object test = predicate.getBiPredicate();
    if (predicate instanceof ConnectiveP<?> connective) {
      connective.getPredicates().forEach(IntegerIdStrategy::spellAsText);
    } else if (predicate instanceof NotP<?> not) {
      spellAsText(not.negate());
    } else if (test == Compare.eq || test == Compare.neq || test instanceof Contains) {
      Object value = predicate.getValue();
      ((P<Object>) predicate)
          .setValue(
              value instanceof Collection<?> ids
                  ? ids.stream().map(Values::id).toList()
                  : Values.id(value));
    }
  }
}
