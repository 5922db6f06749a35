package dev.sediment.query.cypher.internal.eval;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.function.Arguments;
import dev.sediment.query.cypher.internal.function.Builtin;
import dev.sediment.query.cypher.internal.function.ListFunctions;
import dev.sediment.query.cypher.internal.graph.Labels;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Comparisons;
import dev.sediment.query.cypher.internal.value.Element;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.internal.limits.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Compiles expressions into evaluators for one execution. */
final class Evaluators {
  private final Execution run;
  private final @Nullable Object[] slots;

  Evaluators(Execution run) {
    this.run = run;
    slots = run.slots();
  }

  Evaluator of(Term term) {
    if (term instanceof Ref variable) {
      @Nullable Object[] row = slots;
      int slot = variable.slot();
      return () -> row[slot];
    } else if (term instanceof Term.Constant constant) {
      return new Invariant(constant::value);
    } else if (term instanceof Term.Parameter parameter) {
      return new Invariant(() -> run.parameter(parameter.name()));
    } else if (term instanceof Term.Property property) {
      return new PropertyAccess(property, run);
    } else if (term instanceof Term.HasLabel test) {
      return hasLabel(test);
    } else if (term instanceof Term.Compare compare) {
      return compare(
          compare.sign(), new Operand(compare.left(), run), new Operand(compare.right(), run));
    } else if (term instanceof Term.In in) {
      return new Membership(of(in.item()), of(in.list()), run.newAccount());
    } else if (term instanceof Term.Logic logic) {
      return logic(logic.connective(), all(logic.parts()));
    } else if (term instanceof Term.Call call) {
      return call(call.function(), all(call.parts()));
    } else if (term instanceof Term.Case) {
      return choice(all(term.parts()));
    } else if (term instanceof Term.Let let) {
      Evaluator value = of(let.value());
      Evaluator body = of(let.body());
      return () -> {
        slots[let.variable().slot()] = value.get();
        return body.get();
      };
    } else if (term instanceof Term.Subquery subquery) {
      return subquery(subquery);
    }
    return ListLoops.of(term, run);
  }

  Evaluator sequence(Term list) {
    return list.calls(ListFunctions.RANGE)
        ? call(ListFunctions.LAZY_RANGE, all(list.parts()))
        : of(list);
  }

  private Evaluator[] all(List<Term> terms) {
    Evaluator[] evaluators = new Evaluator[terms.size()];
    Arrays.setAll(evaluators, i -> of(terms.get(i)));
    return evaluators;
  }

  private static Evaluator compare(Comparisons.Sign sign, Operand left, Operand right) {
    boolean ofEquality = sign == Comparisons.Sign.EQUAL || sign == Comparisons.Sign.UNEQUAL;
    if (ofEquality
        && left.source() instanceof PropertyAccess property
        && property.isIdOfVariable()) {
      return () -> {
        Object other = right.get();
        return property.differsFrom(other)
            ? Boolean.valueOf(sign == Comparisons.Sign.UNEQUAL)
            : Comparisons.test(sign, property.get(), other);
      };
    }
    return () -> Comparisons.test(sign, left.get(), right.get());
  }

  private Evaluator hasLabel(Term.HasLabel term) {
    Operand target = new Operand(term.target(), run);
    Predicate<Element> test = Labels.test(run.graph(), term.label());
    return () -> {
      Object value = target.get();
      if (value instanceof Element element) {
        return test.test(element);
      } else if (value == null) {
        return null;
      }
      throw ValueFaults.wrongType(
          "The test of the label " + term.label(), StaticType.ELEMENT, value);
    };
  }

  private static Evaluator logic(Term.Connective connective, Evaluator[] parts) {
    boolean exclusive = connective == Term.Connective.XOR;
    boolean decisive = connective == Term.Connective.OR;
    return () -> {
      boolean unknown = false;
      boolean odd = false;
      for (Evaluator part : parts) {
        Boolean truth = Truth.of(part.get());
        if (truth == null) {
          unknown = true;
        } else if (exclusive) {
          odd ^= truth;
        } else if (truth == decisive) {
          return decisive;
        }
      }
      return unknown ? null : Boolean.valueOf(exclusive ? odd : !decisive);
    };
  }

  private Evaluator call(Builtin function, Evaluator[] parts) {
    @Nullable Object[] values = new Object[parts.length];
    Account account = run.newAccount();
    Arguments arguments = new Arguments(values, run.graph(), account, run.began());
    boolean stopsAtAValue = function.equals(ListFunctions.COALESCE);
    Evaluator call =
        () -> {
          Deadline.checkInterrupt();
          boolean decided = false;
          for (int i = 0; i < parts.length; i++) {
            values[i] = decided ? null : parts[i].get();
            decided |= stopsAtAValue && values[i] != null;
          }
          return account.covered(function.call(arguments));
        };
    return function.repeatable() && Arrays.stream(parts).allMatch(Invariant.class::isInstance)
        ? new Invariant(call)
        : call;
  }

  private static Evaluator choice(Evaluator[] parts) {
    return () -> {
      for (int i = 0; i + 1 < parts.length; i += 2) {
        if (Truth.holds(parts[i].get())) {
          return parts[i + 1].get();
        }
      }
      return parts[parts.length - 1].get();
    };
  }

  private Evaluator subquery(Term.Subquery subquery) {
    RowSource rows = run.start(requireNonNull(run.plan().subqueries().get(subquery.number())));
    Evaluator value = of(subquery.value());
    Account account = run.newAccount();
    return () -> {
      rows.open();
      return switch (subquery.gather()) {
        case EXISTS -> rows.next();
        case FIRST -> rows.next() ? value.get() : null;
        case COLLECT -> {
          ListValue.Builder list = new ListValue.Builder(account);
          while (rows.next()) {
            list.add(value.get());
          }
          yield list.build();
        }
      };
    };
  }

  /**
   * A value that is the same for every row. It is computed when it is first wanted, since that may
   * fail.
   */
  private static final class Invariant implements Evaluator {
    private @Nullable Evaluator source;
    private @Nullable Object value;

    Invariant(Evaluator source) {
      this.source = source;
    }

    @Override
    public @Nullable Object get() {
      if (source != null) {
        value = source.get();
        source = null;
      }
      return value;
    }
  }
}
