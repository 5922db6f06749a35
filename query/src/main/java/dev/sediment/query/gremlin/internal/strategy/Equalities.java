package dev.sediment.query.gremlin.internal.strategy;

import dev.sediment.query.gremlin.internal.structure.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.HasStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.process.traversal.util.OrP;
import org.jspecify.annotations.Nullable;

/**
 * The equality conditions after a step that the store's indexes evaluate exactly as Gremlin does.
 *
 * @param anyOf for each key, the distinct values of which it must equal one
 */
record Equalities(Map<String, List<Object>> anyOf) {
  /** Up to here, a float or double that equals an integer also prints as that integer. */
  private static final double EXACT_FLOATS = 1e7;

  private static final double EXACT_DOUBLES = 1e15;

  static Equalities after(Step<?, ?> start) {
    Map<String, List<Object>> anyOf = new LinkedHashMap<>();
    for (Step<?, ?> step = start.getNextStep();
        step instanceof HasStep || step instanceof NoOpBarrierStep;
        step = step.getNextStep()) {
      if (step instanceof HasStep<?> has) {
        for (HasContainer condition : has.getHasContainers()) {
          if (condition.getKey() != null) {
            values(condition.getPredicate())
                .ifPresent(values -> anyOf.putIfAbsent(condition.getKey(), values));
          }
        }
      }
    }
    return new Equalities(anyOf);
  }

  /** Returns the texts among a key's values: all that an id, a label or a field can equal. */
  Optional<List<String>> texts(String key) {
    return Optional.ofNullable(anyOf.get(key)).map(all -> Values.texts(all.stream()).toList());
  }

  private static Optional<List<Object>> values(P<?> predicate) {
    List<Object> values = new ArrayList<>();
    return collect(predicate, values) && values.stream().allMatch(Equalities::isExact)
        ? Optional.of(values.stream().distinct().toList())
        : Optional.empty();
  }

  private static boolean collect(P<?> predicate, List<Object> values) {
    Object test = predicate.getBiPredicate();
    if (predicate instanceof OrP<?> or) {
      return or.getPredicates().stream().allMatch(each -> collect(each, values));
    } else if (test == Compare.eq) {
      values.add(predicate.getValue());
      return true;
    } else if (test == Contains.within && predicate.getValue() instanceof Collection<?> each) {
      values.addAll(each);
      return true;
    }
    return false;
  }

  private static boolean isExact(@Nullable Object value) {
    return value instanceof String
        || value instanceof Boolean
        || value instanceof BigDecimal
        || Values.isInteger(value)
        || (value instanceof Float single && Math.abs(single) < EXACT_FLOATS)
        || (value instanceof Double number && Math.abs(number) < EXACT_DOUBLES);
  }
}
