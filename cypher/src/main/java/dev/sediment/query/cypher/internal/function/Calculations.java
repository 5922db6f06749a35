package dev.sediment.query.cypher.internal.function;

import static dev.sediment.query.cypher.internal.value.StaticType.ANY;
import static dev.sediment.query.cypher.internal.value.StaticType.DURATION;
import static dev.sediment.query.cypher.internal.value.StaticType.FLOAT;
import static dev.sediment.query.cypher.internal.value.StaticType.INSTANT;
import static dev.sediment.query.cypher.internal.value.StaticType.LIST;
import static dev.sediment.query.cypher.internal.value.StaticType.NUMBER;
import static dev.sediment.query.cypher.internal.value.StaticType.STRING;

import dev.sediment.query.cypher.internal.temporal.Durations;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import dev.sediment.query.cypher.model.CypherDuration;
import dev.sediment.query.internal.limits.QueryFailure;
import java.time.temporal.Temporal;
import java.util.List;

/** The arithmetic operators. Integer overflow is an error. */
public final class Calculations {
  private static final StaticType SCALABLE = NUMBER.or(DURATION);
  private static final StaticType MOVABLE = SCALABLE.or(INSTANT);

  public static final Builtin ADD =
      Builtin.of(
          "+",
          MOVABLE.or(STRING).or(LIST),
          List.of(ANY, ANY),
          call -> add(call.value(0), call.value(1)));
  public static final Builtin CONCATENATE =
      Builtin.of(
          "||",
          STRING.or(LIST),
          List.of(STRING.or(LIST), STRING.or(LIST)),
          Calculations::concatenate);
  public static final Builtin SUBTRACT =
      Builtin.of(
          "-", MOVABLE, List.of(MOVABLE, SCALABLE), call -> subtract(call.value(0), call.value(1)));
  public static final Builtin MULTIPLY =
      Builtin.of(
          "*",
          SCALABLE,
          List.of(SCALABLE, SCALABLE),
          call -> multiply(call.value(0), call.value(1)));
  public static final Builtin DIVIDE =
      Builtin.of(
          "/",
          SCALABLE,
          List.of(SCALABLE, NUMBER),
          call -> divide(call.value(0), (Number) call.value(1)));
  public static final Builtin REMAINDER =
      Builtin.of("%", NUMBER, List.of(NUMBER, NUMBER), Calculations::remainder);
  public static final Builtin POWER =
      Builtin.of(
          "^", FLOAT, List.of(NUMBER, NUMBER), call -> Math.pow(call.number(0), call.number(1)));
  public static final Builtin NEGATE =
      Builtin.of("-", SCALABLE, List.of(SCALABLE), call -> multiply(call.value(0), -1L));
  public static final Builtin UNARY_PLUS =
      Builtin.of("+", MOVABLE, List.of(MOVABLE), call -> call.value(0));

  private Calculations() {}

  static Object add(Object left, Object right) {
    if (left instanceof Long a && right instanceof Long b) {
      return Math.addExact(a, b);
    } else if (left instanceof Number a && right instanceof Number b) {
      return a.doubleValue() + b.doubleValue();
    } else if (left instanceof ListValue || right instanceof ListValue) {
      return asList(left).concat(asList(right));
    } else if ((left instanceof String || right instanceof String)
        && ConversionFunctions.PRINTABLE.includes(left)
        && ConversionFunctions.PRINTABLE.includes(right)) {
      return ConversionFunctions.toText(left) + ConversionFunctions.toText(right);
    } else if (left instanceof CypherDuration a && right instanceof CypherDuration b) {
      return Durations.plus(a, b);
    } else if (left instanceof Temporal instant && right instanceof CypherDuration duration) {
      return Durations.addTo(instant, duration);
    } else if (left instanceof CypherDuration && right instanceof Temporal) {
      return add(right, left);
    }
    throw unfit("+", left, right);
  }

  static Object divide(Object left, Number right) {
    if (left instanceof Long a && right instanceof Long b) {
      return b == -1 ? Math.negateExact(a) : a / divisor(b);
    }
    return left instanceof CypherDuration duration
        ? Durations.divide(duration, right)
        : (Object) (((Number) left).doubleValue() / right.doubleValue());
  }

  private static Object concatenate(Arguments call) {
    if (ValueType.of(call.get(0)) != ValueType.of(call.get(1))) {
      throw unfit("||", call.value(0), call.value(1));
    }
    return add(call.value(0), call.value(1));
  }

  private static Object subtract(Object left, Object right) {
    if (left instanceof Long a && right instanceof Long b) {
      return Math.subtractExact(a, b);
    } else if (left instanceof Number a && right instanceof Number b) {
      return a.doubleValue() - b.doubleValue();
    } else if (!(left instanceof Number) && right instanceof CypherDuration duration) {
      return add(left, Durations.negate(duration));
    }
    throw unfit("-", left, right);
  }

  private static Object multiply(Object left, Object right) {
    if (left instanceof Long a && right instanceof Long b) {
      return Math.multiplyExact(a, b);
    } else if (left instanceof Number a && right instanceof Number b) {
      return a.doubleValue() * b.doubleValue();
    } else if (left instanceof CypherDuration duration && right instanceof Number factor) {
      return Durations.times(duration, factor);
    } else if (left instanceof Number) {
      return multiply(right, left);
    }
    throw unfit("*", left, right);
  }

  private static Object remainder(Arguments call) {
    if (call.get(0) instanceof Long a && call.get(1) instanceof Long b) {
      return a % divisor(b);
    }
    return call.number(0) % call.number(1);
  }

  private static long divisor(long number) {
    if (number == 0) {
      throw ValueFaults.failed("An integer cannot be divided by zero");
    }
    return number;
  }

  private static ListValue asList(Object value) {
    return value instanceof ListValue list ? list : ListValue.adopt(new Object[] {value});
  }

  private static QueryFailure unfit(String operator, Object left, Object right) {
    return ValueFaults.failed(
        "The operator "
            + operator
            + " cannot take "
            + ValueFaults.describe(left)
            + " and "
            + ValueFaults.describe(right));
  }
}
