package dev.sediment.query.cypher.internal.parse;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.function.AggregateFunction;
import dev.sediment.query.cypher.internal.function.Builtin;
import dev.sediment.query.cypher.internal.function.Builtins;
import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.function.ListFunctions;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.CountStarContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.FunctionArgumentContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.FunctionInvocationContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ListComprehensionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ListItemsPredicateContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NormalizeFunctionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ReduceExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.TrimFunctionContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Binds function calls, and the list expressions with the same syntax, such as {@code all} and
 * {@code reduce}.
 */
final class CallBinder {
  /** Neo4j has these. Any other name without a namespace is taken for a mistake. */
  private static final Set<String> NOT_IMPLEMENTED =
      Set.of("point", "distance", "valuetype", "normalize", "file", "linenumber");

  private final Binder binder;

  CallBinder(Binder binder) {
    this.binder = binder;
  }

  Term read(ParserRuleContext rule, Names names) {
    if (rule instanceof FunctionInvocationContext call) {
      return function(call, names);
    } else if (rule instanceof CountStarContext) {
      return Term.Aggregate.COUNT_ROWS;
    } else if (rule instanceof TrimFunctionContext trim) {
      return trim(trim, names);
    } else if (rule instanceof NormalizeFunctionContext) {
      throw TextFaults.unsupported(rule, "The function normalize()");
    } else if (rule instanceof ListComprehensionContext loop) {
      return comprehension(loop, names);
    } else if (rule instanceof ListItemsPredicateContext loop) {
      return quantified(loop, names);
    } else if (rule instanceof ReduceExpressionContext loop) {
      return reduce(loop, names);
    }
    return binder.subqueries.read(rule, names);
  }

  private Term function(FunctionInvocationContext call, Names names) {
    String name =
        Lexemes.name(call.functionName().namespace(), call.functionName().symbolicNameString());
    List<ExpressionContext> arguments =
        call.functionArgument().stream().map(FunctionArgumentContext::expression).toList();
    Optional<AggregateFunction> aggregate = AggregateFunction.find(name);
    if (aggregate.isPresent()) {
      return aggregate(call, aggregate.get(), arguments, names);
    } else if (call.DISTINCT() != null) {
      throw TextFaults.malformed(call, "Only an aggregate function takes DISTINCT");
    } else if (name.equalsIgnoreCase("exists")) {
      checkCount(call, name, 1, 1);
      return TermBinder.innermost(arguments.get(0)) instanceof PatternExpressionContext pattern
          ? binder.subqueries.exists(pattern, names)
          : Term.call(
              Constructs.NOT, Term.call(Constructs.IS_NULL, property(arguments.get(0), names)));
    }
    Builtin function = Builtins.find(name);
    if (function == null) {
      throw name.contains(".") || NOT_IMPLEMENTED.contains(name.toLowerCase(Locale.ROOT))
          ? TextFaults.unsupported(call, "The function " + name + "()")
          : TextFaults.malformed(call, "There is no function " + name + "()");
    }
    checkCount(call, name, function.fewest(), function.most());
    List<Term> terms =
        arguments.stream().map(argument -> binder.terms.term(argument, names)).toList();
    if (function.equals(ListFunctions.SIZE)
        && terms.get(0) instanceof Term.Subquery list
        && list.gather() == Term.Gather.COLLECT) {
      return binder.subqueries.count(call, list.clauses());
    }
    // The kit expects range() to fail only when it runs.
    return function.equals(ListFunctions.RANGE)
        ? new Term.Call(function, terms)
        : TermBinder.call(call, function, terms);
  }

  private Term property(ExpressionContext argument, Names names) {
    Term term = binder.terms.term(argument, names);
    if (!(term instanceof Term.Property) && !term.calls(Constructs.SUBSCRIPT)) {
      throw TextFaults.malformed(argument, "exists() needs a pattern or a property");
    }
    return term;
  }

  private Term aggregate(
      FunctionInvocationContext call,
      AggregateFunction function,
      List<ExpressionContext> arguments,
      Names names) {
    checkCount(call, function.toString(), function.arguments(), function.arguments());
    List<Term> terms =
        arguments.stream()
            .map(
                argument ->
                    TextFaults.require(
                        argument,
                        function + "()",
                        function.takes(),
                        binder.terms.plain(argument, names)))
            .toList();
    if (terms.stream()
        .anyMatch(
            term ->
                term.contains(
                    part ->
                        part instanceof Term.Call inner
                            && inner.function().name().equals("rand")))) {
      throw TextFaults.malformed(
          call, "rand() is not allowed inside an aggregate function; compute it in a WITH first");
    }
    boolean distinct = call.DISTINCT() != null;
    boolean countsRows =
        function == AggregateFunction.COUNT
            && !distinct
            && terms.get(0) instanceof Ref variable
            && variable.matched();
    return countsRows ? Term.Aggregate.COUNT_ROWS : new Term.Aggregate(function, distinct, terms);
  }

  private static void checkCount(
      FunctionInvocationContext call, String name, int fewest, int most) {
    int count = call.functionArgument().size();
    if (count < fewest || count > most) {
      int bound = count < fewest ? fewest : most;
      String wanted =
          (fewest == most ? "" : count < fewest ? "at least " : "at most ")
              + bound
              + (bound == 1 ? " argument" : " arguments");
      throw TextFaults.malformed(call, name + "() takes " + wanted + ", but got " + count);
    }
  }

  private Term trim(TrimFunctionContext trim, Names names) {
    String name = trim.LEADING() != null ? "ltrim" : trim.TRAILING() != null ? "rtrim" : "trim";
    List<Term> arguments =
        Stream.of(trim.trimSource, trim.trimCharacterString)
            .filter(Objects::nonNull)
            .map(argument -> binder.terms.term(argument, names))
            .toList();
    return TermBinder.call(trim, requireNonNull(Builtins.find(name)), arguments);
  }

  private Term comprehension(ListComprehensionContext loop, Names names) {
    Term list = list(loop.expression(0), names);
    Ref item = binder.newVariable(Lexemes.name(loop.variable()), list.type().item());
    Names inner = names.with(Map.of(item.name(), item));
    return new Term.Comprehension(
        item,
        list,
        loop.whereExp == null ? Term.Constant.TRUE : binder.terms.where(loop.whereExp, inner),
        loop.barExp == null ? item : binder.terms.plain(loop.barExp, inner));
  }

  private Term quantified(ListItemsPredicateContext loop, Names names) {
    if (loop.whereExp == null) {
      throw TextFaults.malformed(loop, loop.getStart().getText() + "() needs a WHERE");
    }
    Term list = list(loop.inExp, names);
    Ref item = binder.newVariable(Lexemes.name(loop.variable()), list.type().item());
    return new Term.Quantified(
        Term.Quantifier.valueOf(loop.getStart().getText().toUpperCase(Locale.ROOT)),
        item,
        list,
        binder.terms.where(loop.whereExp, names.with(Map.of(item.name(), item))));
  }

  private Term reduce(ReduceExpressionContext loop, Names names) {
    Term start = binder.terms.term(loop.expression(0), names);
    Term list = list(loop.expression(1), names);
    Ref total = binder.newVariable(Lexemes.name(loop.variable(0)), StaticType.ANY);
    Ref item = binder.newVariable(Lexemes.name(loop.variable(1)), list.type().item());
    return new Term.Reduce(
        total,
        start,
        item,
        list,
        binder.terms.plain(
            loop.expression(2),
            names.with(Map.of(total.name(), total)).with(Map.of(item.name(), item))));
  }

  private Term list(ExpressionContext list, Names names) {
    return TextFaults.require(list, "IN", StaticType.LIST, binder.terms.term(list, names));
  }
}
