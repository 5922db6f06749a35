package dev.sediment.query.cypher.internal.value;

import dev.sediment.query.internal.limits.QueryFailure;
import org.jspecify.annotations.Nullable;

/** Creates the run-time errors for values that an operation cannot process. */
public final class ValueFaults {
  private ValueFaults() {}

  /** Returns a failure with this message. */
  public static QueryFailure failed(String message) {
    return new QueryFailure(QueryFailure.Fault.FAILED, message);
  }

  /** Returns the failure of something that got a value of the wrong type. */
  public static QueryFailure wrongType(String subject, Object wanted, @Nullable Object value) {
    return failed(subject + " needs " + wanted + ", but got " + describe(value));
  }

  /** Names a value's type, and quotes it if it is a string, a number or a boolean. */
  public static String describe(@Nullable Object value) {
    ValueType type = ValueType.of(value);
    return switch (type) {
      case STRING -> "the string '" + value + "'";
      case INTEGER -> "the integer " + value;
      case FLOAT -> "the float " + value;
      case BOOLEAN -> "the boolean " + value;
      default -> type.toString();
    };
  }
}
