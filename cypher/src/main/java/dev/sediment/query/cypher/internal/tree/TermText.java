package dev.sediment.query.cypher.internal.tree;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.value.MapValue;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Formats expressions for display in a plan. The text is for people, and need not be valid
 * openCypher.
 */
public final class TermText {
  private TermText() {}

  /** Spells several terms, with commas between them. */
  public static String of(Collection<? extends Term> terms) {
    return terms.stream().map(TermText::of).collect(Collectors.joining(", "));
  }

  public static String of(Binding binding) {
    String value = of(binding.value());
    return value.equals(binding.variable().name())
        ? value
        : value + " AS " + binding.variable().name();
  }

  public static String of(Term term) {
    if (term instanceof Ref variable) {
      return variable.name();
    } else if (term instanceof Term.Constant constant) {
      return constant(constant.value());
    } else if (term instanceof Term.Parameter parameter) {
      return "$" + parameter.name();
    } else if (term instanceof Term.Property property) {
      return operand(property.target()) + "." + property.key();
    } else if (term instanceof Term.HasLabel test) {
      return operand(test.target()) + ":" + test.label();
    } else if (term instanceof Term.Compare compare) {
      return infix(compare.sign(), term);
    } else if (term instanceof Term.In) {
      return infix("IN", term);
    } else if (term instanceof Term.Logic logic) {
      return infix(logic.connective(), term);
    } else if (term instanceof Term.Call call) {
      return call(call);
    } else if (term instanceof Term.Let let) {
      return let.body().equals(let.variable())
          ? of(let.value())
          : "let(" + let.variable().name() + " = " + of(let.value()) + " | " + of(let.body()) + ")";
    } else if (term instanceof Term.Quantified loop) {
      return loop.quantifier().name().toLowerCase(Locale.ROOT)
          + "("
          + each(loop.item(), loop.list())
          + " WHERE "
          + of(loop.condition())
          + ")";
    } else if (term instanceof Term.Comprehension loop) {
      return "["
          + each(loop.item(), loop.list())
          + (loop.condition().equals(Term.Constant.TRUE) ? "" : " WHERE " + of(loop.condition()))
          + " | "
          + of(loop.value())
          + "]";
    } else if (term instanceof Term.Reduce loop) {
      return "reduce("
          + loop.total().name()
          + " = "
          + of(loop.start())
          + ", "
          + each(loop.item(), loop.list())
          + " | "
          + of(loop.step())
          + ")";
    } else if (term instanceof Term.Subquery subquery) {
      return "subquery " + subquery.number();
    } else if (term instanceof Term.Aggregate aggregate) {
      return aggregate.equals(Term.Aggregate.COUNT_ROWS)
          ? "count(*)"
          : aggregate.function()
              + (aggregate.distinct() ? "(DISTINCT " : "(")
              + of(term.parts())
              + ")";
    }
    return "case(" + of(term.parts()) + ")";
  }

  private static String constant(@Nullable Object value) {
    if (value instanceof MapValue) {
      return "{}";
    }
    return value instanceof String text ? "'" + text + "'" : String.valueOf(value);
  }

  private static String call(Term.Call call) {
    List<Term> parts = call.parts();
    String name = call.function().name();
    if (call.calls(Constructs.LIST_OF)) {
      return "[" + of(parts) + "]";
    } else if (call.function().isFunction()) {
      return name + "(" + of(parts) + ")";
    } else if (name.startsWith("[")) {
      return operand(parts.get(0))
          + parts.stream().skip(1).map(TermText::of).collect(Collectors.joining("..", "[", "]"));
    } else if (parts.size() > 1) {
      return infix(name, call);
    }
    return call.calls(Constructs.IS_NULL)
        ? operand(parts.get(0)) + " " + name
        : name + " " + operand(parts.get(0));
  }

  private static String each(Ref item, Term list) {
    return item.name() + " IN " + of(list);
  }

  private static String infix(Object operator, Term term) {
    return term.parts().stream()
        .map(TermText::operand)
        .collect(Collectors.joining(" " + operator + " "));
  }

  private static String operand(Term term) {
    boolean hasOperator =
        term instanceof Term.Compare
            || term instanceof Term.In
            || term instanceof Term.Logic
            || (term instanceof Term.Call call && !call.function().isFunction());
    return hasOperator ? "(" + of(term) + ")" : of(term);
  }
}
