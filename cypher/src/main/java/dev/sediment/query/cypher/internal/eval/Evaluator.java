package dev.sediment.query.cypher.internal.eval;

import org.jspecify.annotations.Nullable;

/** A compiled expression, which is evaluated on the current row of one execution. */
@FunctionalInterface
public interface Evaluator {
  @Nullable Object get();
}
