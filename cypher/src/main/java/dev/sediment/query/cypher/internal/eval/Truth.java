package dev.sediment.query.cypher.internal.eval;

import dev.sediment.query.cypher.internal.value.ValueFaults;
import org.jspecify.annotations.Nullable;

/**
 * Interprets a value as a condition. The methods are static, because a call through {@link
 * Evaluator} would cost more than their work.
 */
final class Truth {
  private Truth() {}

  static @Nullable Boolean of(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return (Boolean) value;
    }
    throw ValueFaults.wrongType("A condition", "a boolean", value);
  }

  /** Returns whether it is true, and neither false nor null. */
  static boolean holds(@Nullable Object value) {
    Boolean truth = of(value);
    return truth != null && truth;
  }
}
