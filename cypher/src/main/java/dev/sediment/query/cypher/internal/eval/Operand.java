package dev.sediment.query.cypher.internal.eval;

import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import org.jspecify.annotations.Nullable;

/**
 * An expression that is evaluated in a hot loop. The JVM cannot inline a call through {@link
 * Evaluator}, so this class avoids that call for variables, constants and properties.
 */
final class Operand {
  private final @Nullable Object[] values;
  private final int index;
  private final @Nullable Evaluator source;

  Operand(Term term, Execution run) {
    if (term instanceof Ref variable) {
      values = run.slots();
      index = variable.slot();
      source = null;
    } else {
      boolean known = term instanceof Term.Constant || term instanceof Term.Parameter;
      values = new Object[] {known ? run.evaluator(term).get() : null};
      index = 0;
      source = known ? null : run.evaluator(term);
    }
  }

  @Nullable Object get() {
    if (source == null) {
      return values[index];
    }
    return source instanceof PropertyAccess property ? property.get() : source.get();
  }

  /** Returns its evaluator, or null if it needs none. */
  @Nullable Evaluator source() {
    return source;
  }
}
