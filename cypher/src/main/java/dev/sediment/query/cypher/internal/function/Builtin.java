package dev.sediment.query.cypher.internal.function;

import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import java.time.DateTimeException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function or an operator. Its signature is used both to check the query before it runs and to
 * check values at run time.
 *
 * @param name as messages spell it
 * @param parameters the type of each argument; the last stands for all further ones
 * @param fewest how many arguments it needs
 * @param most how many it takes
 * @param strict whether a null argument makes it null, without a call of its body
 * @param repeatable whether the same arguments always give the same value within a query
 */
public record Builtin(
    String name,
    StaticType result,
    List<StaticType> parameters,
    int fewest,
    int most,
    boolean strict,
    boolean repeatable,
    Body body) {
  /** Computes the value. The arguments have the types of the parameters. */
  @FunctionalInterface
  public interface Body {
    @Nullable Object apply(Arguments arguments);
  }

  /** Returns a strict and repeatable one that needs all of its arguments. */
  static Builtin of(String name, StaticType result, List<StaticType> parameters, Body body) {
    return new Builtin(
        name, result, parameters, parameters.size(), parameters.size(), true, true, body);
  }

  Builtin taking(int newFewest, int newMost) {
    return new Builtin(name, result, parameters, newFewest, newMost, strict, repeatable, body);
  }

  Builtin takingNulls() {
    return new Builtin(name, result, parameters, fewest, most, false, repeatable, body);
  }

  Builtin unrepeatable() {
    return new Builtin(name, result, parameters, fewest, most, strict, false, body);
  }

  Builtin named(String newName) {
    return new Builtin(newName, result, parameters, fewest, most, strict, repeatable, body);
  }

  /** Returns the type of an argument. */
  public StaticType parameter(int index) {
    return parameters.get(Math.min(index, parameters.size() - 1));
  }

  /** Returns whether a query calls it by its name and parentheses. */
  public boolean isFunction() {
    return Character.isLowerCase(name.charAt(0));
  }

  /** Returns how a message begins that is about it. */
  public String subject() {
    return isFunction() ? name + "()" : "The operator " + name;
  }

  /** Checks the arguments, and computes the value. */
  public @Nullable Object call(Arguments arguments) {
    boolean anyNull = false;
    for (int i = 0; i < arguments.size(); i++) {
      Object value = arguments.get(i);
      if (value == null) {
        anyNull = true;
      } else if (!parameter(i).includes(value)) {
        throw ValueFaults.wrongType(subject(), parameter(i), value);
      }
    }
    try {
      return anyNull && strict ? null : body.apply(arguments);
    } catch (ArithmeticException e) {
      throw ValueFaults.failed(subject() + " overflowed: its result is out of range");
    } catch (DateTimeException e) {
      throw ValueFaults.failed(subject() + " failed: " + e.getMessage());
    }
  }
}
