package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.CollectExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.CountExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExistsExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternComprehensionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.RegularQueryContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ShortestPathExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ShortestPathPatternContext;
import java.util.ArrayList;
import java.util.List;

/**
 * Binds the expressions that contain a pattern or a subquery. Each can refer to the enclosing
 * variables.
 */
final class SubqueryBinder {
  private final Binder binder;

  SubqueryBinder(Binder binder) {
    this.binder = binder;
  }

  Term read(ParserRuleContext rule, Names names) {
    if (rule instanceof ExistsExpressionContext) {
      return subquery(rule, Term.Gather.EXISTS, body(rule, names), Term.Constant.TRUE);
    } else if (rule instanceof CountExpressionContext) {
      return count(rule, body(rule, names));
    } else if (rule instanceof CollectExpressionContext collect) {
      ClauseBinder.Query query =
          binder.clauses.query(
              collect.regularQuery(), first -> new Names(names), ClauseBinder.Ending.RETURN);
      if (query.columns().size() != 1) {
        throw TextFaults.malformed(rule, "COLLECT { } must return one column");
      }
      return subquery(
          rule, Term.Gather.COLLECT, query.clauses(), query.columns().values().iterator().next());
    } else if (rule instanceof PatternComprehensionContext loop) {
      Names inner = new Names(names);
      PatternBinder pattern = new PatternBinder(binder, inner, loop, /* optional= */ false);
      pattern.add(loop.pathPatternNonEmpty(), loop.variable(), Link.Paths.ALL);
      List<Clause> clauses = pattern.finish(loop.whereExp);
      return subquery(rule, Term.Gather.COLLECT, clauses, binder.terms.plain(loop.barExp, inner));
    } else if (rule instanceof ShortestPathExpressionContext search) {
      return shortest(search.shortestPathPattern(), names);
    } else if (rule instanceof PatternExpressionContext) {
      throw TextFaults.malformed(
          rule,
          "A pattern in an expression is allowed only as a condition; use EXISTS { }, COUNT { } or a pattern comprehension");
    }
    throw TextFaults.unsupported(rule, "The expression " + Lexemes.source(rule));
  }

  /** Reads a pattern that stands as a condition. */
  Term exists(PatternExpressionContext condition, Names names) {
    Names inner = new Names(names);
    PatternBinder pattern = new PatternBinder(binder, inner, condition, /* optional= */ false);
    pattern.add(condition.pathPatternNonEmpty(), null, Link.Paths.ALL);
    requireNoNewVariable(condition, inner);
    return subquery(condition, Term.Gather.EXISTS, pattern.finish(null), Term.Constant.TRUE);
  }

  /** Returns the number of rows that some clauses give. */
  Term count(ParserRuleContext at, List<Clause> clauses) {
    Ref count = binder.newVariable(null, StaticType.INTEGER);
    List<Clause> counted = new ArrayList<>(clauses);
    counted.add(
        new Clause.Group(List.of(), List.of(new Binding(count, Term.Aggregate.COUNT_ROWS))));
    return subquery(at, Term.Gather.FIRST, counted, count);
  }

  private Term shortest(ShortestPathPatternContext search, Names names) {
    Names inner = new Names(names);
    PatternBinder pattern = new PatternBinder(binder, inner, search, /* optional= */ false);
    Link.Paths paths = PatternBinder.pathsOf(search);
    Term path = pattern.add(search.patternElement(), null, paths);
    requireNoNewVariable(search, inner);
    return subquery(
        search,
        paths == Link.Paths.ONE_SHORTEST ? Term.Gather.FIRST : Term.Gather.COLLECT,
        pattern.finish(null),
        path);
  }

  private static void requireNoNewVariable(ParserRuleContext at, Names inner) {
    if (!inner.own().isEmpty()) {
      throw TextFaults.malformed(
          at,
          "The variable "
              + inner.own().keySet().iterator().next()
              + " is not defined, and a pattern in an expression cannot define one; use EXISTS { }");
    }
  }

  /**
   * Reads what is between the braces of {@code EXISTS} or {@code COUNT}: a query, or just a
   * pattern.
   */
  private List<Clause> body(ParserRuleContext rule, Names names) {
    RegularQueryContext query = rule.getRuleContext(RegularQueryContext.class, 0);
    return query != null
        ? binder.clauses.query(query, first -> new Names(names), ClauseBinder.Ending.ANY).clauses()
        : binder.clauses.match(rule, new Names(names), /* optional= */ false);
  }

  private Term subquery(
      ParserRuleContext at, Term.Gather gather, List<Clause> clauses, Term value) {
    return new Term.Subquery(binder.countStep(at), gather, List.copyOf(clauses), value);
  }
}
