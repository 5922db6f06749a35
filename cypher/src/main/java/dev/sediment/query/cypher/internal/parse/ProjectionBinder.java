package dev.sediment.query.cypher.internal.parse;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.LimitContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.OrderByContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ReturnBodyContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ReturnItemContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ReturnItemsContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.SkipContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.VariableContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhereClauseContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds one {@code WITH} or {@code RETURN}. Afterwards, only its columns are in scope. */
final class ProjectionBinder {
  private record Column(ParserRuleContext at, String name, Term value, boolean aggregates) {}

  private final Binder binder;
  private final Names names;
  private final List<Clause> clauses = new ArrayList<>();
  private final Map<String, Ref> columns = new LinkedHashMap<>();
  // What has been computed, by its term and by its text.
  private final Map<Term, Ref> computed = new HashMap<>();
  private final Map<String, Ref> computedTexts = new HashMap<>();
  // The variables that no longer have one value, once rows have been merged.
  private final BitSet lost = new BitSet();
  private boolean grouped;

  ProjectionBinder(Binder binder, Names names) {
    this.binder = binder;
    this.names = names;
  }

  /**
   * Returns its clauses.
   *
   * @param needsAliases whether each column must have the name of a variable
   */
  List<Clause> read(
      ReturnBodyContext body, @Nullable WhereClauseContext where, boolean needsAliases) {
    List<Column> items = items(body.returnItems(), needsAliases);
    grouped = items.stream().anyMatch(Column::aggregates);
    Map<String, Ref> made =
        compute(items.stream().filter(item -> !item.aggregates()).toList(), Column::value);
    List<Ref> keys = made.values().stream().distinct().toList();
    if (grouped || body.DISTINCT() != null) {
      lost.or(Ref.slots(names.own().values()));
      lost.andNot(Ref.slots(keys));
    }
    if (grouped) {
      made.putAll(group(keys, items.stream().filter(Column::aggregates).toList()));
    } else if (body.DISTINCT() != null) {
      clauses.add(new Clause.Distinct(keys));
    }
    items.forEach(item -> columns.put(item.name(), requireNonNull(made.get(item.name()))));
    orderAndPage(body);
    if (where != null) {
      clauses.add(
          new Clause.Where(
              afterwards(
                  where.expression(),
                  binder.terms.condition(where.expression(), names.with(columns)))));
    }
    names.replaceOwn(columns);
    return clauses;
  }

  /**
   * Reads the {@code ORDER BY}, {@code SKIP} and {@code LIMIT} of a rule, and returns all clauses
   * so far.
   */
  List<Clause> orderAndPage(ParserRuleContext rule) {
    OrderByContext order = rule.getRuleContext(OrderByContext.class, 0);
    SkipContext skip = rule.getRuleContext(SkipContext.class, 0);
    LimitContext limit = rule.getRuleContext(LimitContext.class, 0);
    if (order != null) {
      Names visible = names.with(columns);
      clauses.add(
          new Clause.OrderBy(
              order.orderItem().stream()
                  .map(
                      item ->
                          new Clause.SortKey(
                              afterwards(
                                  item.expression(), binder.terms.term(item.expression(), visible)),
                              item.descToken() != null))
                  .toList()));
    }
    if (skip != null || limit != null) {
      clauses.add(
          new Clause.Page(
              skip == null ? new Term.Constant(0L) : rowCount("SKIP", skip.expression()),
              limit == null ? null : rowCount("LIMIT", limit.expression())));
    }
    return clauses;
  }

  private List<Column> items(ReturnItemsContext list, boolean needsAliases) {
    Map<String, Column> items = new LinkedHashMap<>();
    if (list.TIMES() != null) {
      new TreeMap<>(names.own())
          .forEach((name, variable) -> items.put(name, new Column(list, name, variable, false)));
    }
    Set<String> listed = new HashSet<>();
    for (ReturnItemContext item : list.returnItem()) {
      Term value = binder.terms.term(item.expression(), names);
      ParserRuleContext alias =
          item.variable() != null
              ? item.variable()
              : TermBinder.innermost(item.expression()) instanceof VariableContext variable
                  ? variable
                  : null;
      if (alias == null && needsAliases) {
        throw TextFaults.malformed(
            item, "The expression " + Lexemes.source(item) + " needs an alias; add AS and a name");
      }
      String name = alias != null ? Lexemes.name(alias) : Lexemes.source(item);
      if (!listed.add(name)) {
        throw TextFaults.malformed(item, "Two columns have the name " + name);
      }
      items.put(
          name,
          new Column(
              item.expression(), name, value, value.contains(Term.Aggregate.class::isInstance)));
    }
    return List.copyOf(items.values());
  }

  /** Adds a clause that gives each item a variable, unless it is one, and returns them by name. */
  private Map<String, Ref> compute(List<Column> items, Function<Column, Term> valueOf) {
    Map<String, Ref> made = new LinkedHashMap<>();
    List<Binding> bindings = new ArrayList<>();
    for (Column item : items) {
      Term value = valueOf.apply(item);
      Ref variable =
          value instanceof Ref same ? same : binder.newVariable(item.name(), value.type());
      if (!variable.equals(value)) {
        bindings.add(new Binding(variable, value));
      }
      made.put(item.name(), variable);
      if (item.value().isRepeatable() && !(item.value() instanceof Ref)) {
        computed.putIfAbsent(item.value(), variable);
        computedTexts.putIfAbsent(item.at().getText(), variable);
      }
    }
    clauses.add(new Clause.Compute(bindings));
    return made;
  }

  private Map<String, Ref> group(List<Ref> keys, List<Column> items) {
    Map<Term, Ref> aggregates = new LinkedHashMap<>();
    Map<String, Term> values = new HashMap<>();
    for (Column item : items) {
      Term value =
          item.value()
              .replace(
                  term ->
                      term instanceof Term.Aggregate
                          ? aggregates.computeIfAbsent(
                              term,
                              unused ->
                                  binder.newVariable(
                                      term.equals(item.value()) ? item.name() : null, term.type()))
                          : simpleKey(term));
      if (value.reads().intersects(lost)) {
        throw TextFaults.malformed(
            item.at(),
            "An expression that contains an aggregate function may use, outside it, only"
                + " variables and properties that are also returned as separate columns");
      }
      values.put(item.name(), value);
    }
    computed.putAll(aggregates);
    clauses.add(
        new Clause.Group(
            keys,
            aggregates.entrySet().stream()
                .map(each -> new Binding(each.getValue(), each.getKey()))
                .toList()));
    return compute(items, item -> requireNonNull(values.get(item.name())));
  }

  private @Nullable Term simpleKey(Term term) {
    return term instanceof Term.Property ? computed.get(term) : null;
  }

  /**
   * Makes a term that follows the columns use them. After a merge of rows, it can use nothing else.
   */
  private Term afterwards(ExpressionContext at, Term term) {
    boolean aggregates = term.contains(Term.Aggregate.class::isInstance);
    Term replaced =
        term.replace(
            part ->
                !aggregates || part.equals(term) || part instanceof Term.Aggregate
                    ? computed.get(part)
                    : simpleKey(part));
    boolean unknownAggregate = replaced.contains(Term.Aggregate.class::isInstance);
    if (!unknownAggregate && !replaced.reads().intersects(lost)) {
      return replaced;
    }
    // Terms with variables of their own, such as subqueries, are never equal.
    Ref sameText = computedTexts.get(at.getText());
    if (sameText != null) {
      return sameText;
    }
    throw TextFaults.malformed(
        at,
        unknownAggregate
            ? "An aggregate function used here must also be a column of the WITH or RETURN"
            : "After "
                + (grouped ? "an aggregation" : "DISTINCT")
                + ", "
                + Lexemes.source(at)
                + " uses a variable that is not among the columns");
  }

  private Term rowCount(String keyword, ExpressionContext expression) {
    Term count =
        TextFaults.require(
            expression,
            keyword,
            StaticType.INTEGER,
            binder.terms.plain(expression, names.with(columns)));
    if (!count.reads().isEmpty()) {
      throw TextFaults.malformed(expression, keyword + " cannot depend on a variable");
    } else if (count instanceof Term.Constant constant
        && constant.value() instanceof Long number
        && number < 0) {
      throw TextFaults.malformed(expression, keyword + " must not be negative");
    }
    return count;
  }
}
