package dev.sediment.query.gremlin.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.gremlin.internal.structure.StoredElement;
import dev.sediment.query.gremlin.internal.structure.Values;
import dev.sediment.query.internal.limits.TextSearch;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ConjoinStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FormatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ReplaceGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.ReplaceLocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SplitGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SplitLocalStep;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;

/** Computes, before a step runs, how much text it will produce. */
final class TextCosts {
  /** A character in a builder that doubles, and again in the finished text. */
  private static final int CHARACTER = 6;

  private static final int PIECE = 56;

  private TextCosts() {}

  static Optional<StepCost> of(Step<?, ?> step, GremlinBudget budget) {
    if (step instanceof ReplaceGlobalStep || step instanceof ReplaceLocalStep) {
      String target = PrivateField.REPLACE_TARGET.read(step);
      long each = (long) CHARACTER * StringUtils.length(PrivateField.REPLACEMENT.read(step));
      return perMatch(StringUtils.isEmpty(target) ? "\0" : requireNonNull(target), each, budget);
    } else if (step instanceof SplitGlobalStep<?, ?> split) {
      return perMatch(Objects.toString(split.getSeparator(), ""), PIECE, budget);
    } else if (step instanceof SplitLocalStep<?, ?> split) {
      return perMatch(Objects.toString(split.getSeparator(), ""), PIECE, budget);
    } else if (step instanceof ConjoinStep<?> join) {
      return Optional.of(
          StepCost.before(
              in -> {
                long delimiters =
                    IteratorUtils.count(Values.items(in.get())) * join.getDelimiter().length();
                budget.reserve(Weight.of(in.get(), budget) + delimiters, CHARACTER);
              }));
    } else if (step instanceof FormatStep<?> format) {
      long each = (long) CHARACTER * StringUtils.countMatches(PrivateField.FORMAT.read(step), "%{");
      return Optional.of(
          StepCost.before(in -> budget.reserve(heaviestArgument(format, in, budget), each))
              .andAfterChild(
                  (input, result, weight) -> budget.reserve(Weight.of(result, budget), each)));
    }
    return Optional.empty();
  }

  /** Reserves a copy of each text, and more for each match. The empty text matches everywhere. */
  private static Optional<StepCost> perMatch(String target, long bytesEach, GremlinBudget budget) {
    return Optional.of(
        StepCost.before(
            in -> {
              long bytes = 0;
              for (Object item : Values.items(in.get())) {
                if (item instanceof String text) {
                  bytes +=
                      PIECE
                          + (long) CHARACTER * text.length()
                          + bytesEach * count(text, target, budget);
                }
              }
              budget.reserve(bytes);
            }));
  }

  private static long count(String text, String target, GremlinBudget budget) {
    if (target.isEmpty()) {
      return text.length();
    }
    long matches = 0;
    for (int at = 0;
        (at = TextSearch.indexOf(text, target, at, budget::checkTime)) >= 0;
        at += target.length()) {
      matches++;
    }
    return matches;
  }

  /** A placeholder reads the input, one of its properties, or a label or side effect. */
  private static long heaviestArgument(
      FormatStep<?> format, Traverser.Admin<?> in, GremlinBudget budget) {
    long heaviest = Weight.of(in.get(), budget);
    if (in.get() instanceof StoredElement element) {
      for (Iterator<?> values = element.values(); values.hasNext(); ) {
        heaviest = Math.max(heaviest, Weight.of(values.next(), budget));
      }
    }
    for (String key : format.getScopeKeys()) {
      Object value = format.getNullableScopeValue(Pop.last, key, in);
      heaviest = Math.max(heaviest, Weight.of(value, budget));
    }
    return heaviest;
  }
}
