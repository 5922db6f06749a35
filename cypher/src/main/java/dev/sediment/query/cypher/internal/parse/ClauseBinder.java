package dev.sediment.query.cypher.internal.parse;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.function.Procedure;
import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.antlr.tree.ParseTree;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.CallClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.DeleteClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.FinishClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.LoadCSVClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.MatchClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.MatchModeContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.OrderBySkipLimitClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternListContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ProcedureResultItemContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.RegularQueryContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ReturnClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.SingleQueryContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.SubqueryClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.SubqueryScopeContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.UnwindClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.UseClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhereClauseContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WithClauseContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds a query clause by clause, and rejects every clause that is not a read. */
final class ClauseBinder {
  /** How a query must end. */
  enum Ending {
    /** With a {@code RETURN}, or with a procedure if that is all of it. */
    RESULT,
    RETURN,
    /** With a {@code RETURN} whose columns all have the names of variables. */
    NAMED_RETURN,
    ANY
  }

  /** The clauses of a query, and the columns that it returns. */
  record Query(List<Clause> clauses, Map<String, Ref> columns) {}

  private final Binder binder;

  ClauseBinder(Binder binder) {
    this.binder = binder;
  }

  /**
   * Reads a query with its unions.
   *
   * @param scopeOf gives the variables that a branch starts with, given its first clause
   */
  Query query(RegularQueryContext query, Function<ClauseContext, Names> scopeOf, Ending ending) {
    List<Query> branches =
        query.singleQuery().stream()
            .map(branch -> branch(branch, scopeOf.apply(branch.clause(0)), ending))
            .toList();
    if (branches.size() == 1 && ending != Ending.NAMED_RETURN) {
      return branches.get(0);
    }
    boolean distinct = query.ALL().isEmpty();
    if (!distinct && query.ALL().size() != query.UNION().size()) {
      throw TextFaults.malformed(query, "One query cannot mix UNION and UNION ALL");
    }
    Set<String> columnNames = branches.get(0).columns().keySet();
    for (int i = 1; i < branches.size(); i++) {
      if (!branches.get(i).columns().keySet().equals(columnNames)) {
        throw TextFaults.malformed(
            query.singleQuery(i),
            "Each part of a UNION must return the same columns: " + String.join(", ", columnNames));
      }
    }
    // The columns get variables of their own, since a branch may return one that it was given.
    Map<String, Ref> columns = new LinkedHashMap<>();
    for (String name : columnNames) {
      columns.put(
          name,
          binder.newVariable(
              name,
              branches.stream()
                  .map(branch -> requireNonNull(branch.columns().get(name)).type())
                  .reduce(StaticType::or)
                  .orElseThrow()));
    }
    List<List<Clause>> bodies = branches.stream().map(branch -> copyInto(columns, branch)).toList();
    if (bodies.size() == 1) {
      return new Query(bodies.get(0), columns);
    }
    List<Ref> variables = List.copyOf(columns.values());
    Clause union = new Clause.Apply(bodies, variables, false);
    return new Query(
        distinct && !columns.isEmpty()
            ? List.of(union, new Clause.Distinct(variables))
            : List.of(union),
        columns);
  }

  /**
   * Reads a rule that has a list of patterns and perhaps a {@code WHERE}. Hints change no answer,
   * and are skipped.
   */
  List<Clause> match(ParserRuleContext rule, Names names, boolean optional) {
    TextFaults.refuseAny(
        rule.getRuleContext(MatchModeContext.class, 0), "A match mode such as REPEATABLE ELEMENTS");
    PatternBinder patterns = new PatternBinder(binder, names, rule, optional);
    rule.getRuleContext(PatternListContext.class, 0).pattern().forEach(patterns::add);
    WhereClauseContext where = rule.getRuleContext(WhereClauseContext.class, 0);
    return patterns.finish(where == null ? null : where.expression());
  }

  private static List<Clause> copyInto(Map<String, Ref> columns, Query branch) {
    List<Clause> clauses = new ArrayList<>(branch.clauses());
    clauses.add(
        new Clause.Compute(
            columns.entrySet().stream()
                .map(
                    column ->
                        new Binding(
                            column.getValue(),
                            requireNonNull(branch.columns().get(column.getKey()))))
                .toList()));
    return clauses;
  }

  private Query branch(SingleQueryContext branch, Names names, Ending ending) {
    List<ClauseContext> all = branch.clause();
    all.forEach(ClauseBinder::refuseUnlessItReads);
    boolean alone = ending == Ending.RESULT && all.size() == 1;
    List<Clause> clauses = new ArrayList<>();
    Map<String, Ref> columns = null;
    for (ClauseContext clause : all) {
      binder.countStep(clause);
      if (columns != null) {
        throw TextFaults.malformed(
            clause, "Nothing may follow a RETURN; use WITH to continue the query");
      } else if (clause.returnClause() != null) {
        clauses.addAll(
            new ProjectionBinder(binder, names)
                .read(clause.returnClause().returnBody(), null, ending == Ending.NAMED_RETURN));
        columns = new LinkedHashMap<>(names.own());
        if (columns.isEmpty() && ending != Ending.ANY) {
          throw TextFaults.malformed(clause, "RETURN * needs at least one variable");
        }
      } else if (clause.callClause() != null) {
        clauses.addAll(procedure(clause.callClause(), names, alone));
        columns = alone ? new LinkedHashMap<>(names.own()) : null;
      } else {
        clauses.addAll(clause(clause, names));
      }
    }
    if (columns == null && ending != Ending.ANY) {
      throw TextFaults.malformed(all.get(all.size() - 1), "A query must end with RETURN");
    }
    return new Query(clauses, columns == null ? Map.of() : columns);
  }

  private static void refuseUnlessItReads(ClauseContext clause) {
    ParseTree rule = clause.getChild(0);
    String word = clause.getStart().getText().toUpperCase(Locale.ROOT);
    if (rule instanceof LoadCSVClauseContext) {
      throw TextFaults.refused(
          clause.getStart(), "LOAD CSV is refused: a query reads only the graph");
    } else if (rule instanceof UseClauseContext || rule instanceof FinishClauseContext) {
      throw TextFaults.unsupported(clause, word);
    } else if (!(rule instanceof MatchClauseContext
        || rule instanceof WithClauseContext
        || rule instanceof ReturnClauseContext
        || rule instanceof UnwindClauseContext
        || rule instanceof CallClauseContext
        || rule instanceof SubqueryClauseContext
        || rule instanceof OrderBySkipLimitClauseContext)) {
      throw TextFaults.refused(
          clause.getStart(),
          (rule instanceof DeleteClauseContext ? "DELETE" : word)
              + " is refused: queries only read, and the graph changes through its topics");
    }
  }

  private List<Clause> clause(ClauseContext clause, Names names) {
    if (clause.matchClause() != null) {
      return match(clause.matchClause(), names, clause.matchClause().OPTIONAL() != null);
    } else if (clause.withClause() != null) {
      return new ProjectionBinder(binder, names)
          .read(clause.withClause().returnBody(), clause.withClause().whereClause(), true);
    } else if (clause.subqueryClause() != null) {
      return List.of(subquery(clause.subqueryClause(), names));
    } else if (clause.unwindClause() != null) {
      Term list = binder.terms.plain(clause.unwindClause().expression(), names);
      Ref item =
          binder.newVariable(
              Lexemes.name(clause.unwindClause().variable()),
              list.type().mask() == StaticType.LIST.mask() ? list.type().item() : StaticType.ANY);
      names.declare(clause.unwindClause().variable(), item.name(), item);
      return List.of(new Clause.Unwind(list, item));
    }
    return new ProjectionBinder(binder, names).orderAndPage(clause.orderBySkipLimitClause());
  }

  private Clause subquery(SubqueryClauseContext call, Names names) {
    TextFaults.refuseAny(call.subqueryInTransactionsParameters(), "CALL { } IN TRANSACTIONS");
    Query query =
        query(
            call.regularQuery(),
            first -> imports(call.subqueryScope(), first, names),
            Ending.NAMED_RETURN);
    query.columns().forEach((name, variable) -> names.declare(call, name, variable));
    return new Clause.Apply(
        List.of(query.clauses()), List.copyOf(query.columns().values()), call.OPTIONAL() != null);
  }

  /**
   * Variables that {@code CALL (a, b)} lists stay to the end. Without that list, a first {@code
   * WITH} picks them.
   */
  private static Names imports(
      @Nullable SubqueryScopeContext scope, ClauseContext first, Names around) {
    Names imported = new Names(null);
    if (scope == null) {
      imported.replaceOwn(first.withClause() != null ? around.all() : Map.of());
      return imported;
    }
    Map<String, Ref> listed = scope.TIMES() != null ? around.all() : new LinkedHashMap<>();
    scope.variable().forEach(name -> listed.put(Lexemes.name(name), around.get(name)));
    imported.replaceOwn(listed);
    return new Names(imported);
  }

  private List<Clause> procedure(CallClauseContext call, Names names, boolean alone) {
    String name =
        Lexemes.name(call.procedureName().namespace(), call.procedureName().symbolicNameString());
    Procedure procedure =
        Procedure.find(name)
            .orElseThrow(
                () ->
                    TextFaults.refused(
                        call.getStart(),
                        "The procedure "
                            + name
                            + " is not supported; only db.labels, db.relationshipTypes and db.propertyKeys are"));
    if (call.OPTIONAL() != null) {
      throw TextFaults.unsupported(call, "OPTIONAL CALL of a procedure");
    } else if (!call.procedureArgument().isEmpty()) {
      throw TextFaults.malformed(call, name + "() takes no arguments");
    } else if (call.procedureResultItem().isEmpty() && !alone) {
      throw TextFaults.malformed(
          call, "Inside a query, " + name + "() needs YIELD " + procedure.column());
    }
    Ref column = binder.newVariable(procedure.column(), StaticType.STRING);
    if (call.procedureResultItem().isEmpty()) {
      names.declare(call, column.name(), column);
    }
    for (ProcedureResultItemContext item : call.procedureResultItem()) {
      if (!Lexemes.name(item.symbolicNameString()).equals(column.name())) {
        throw TextFaults.malformed(item, name + "() has only the column " + column.name());
      }
      names.declare(
          item, item.variable() == null ? column.name() : Lexemes.name(item.variable()), column);
    }
    Clause rows = new Clause.Unwind(Term.call(procedure.names()), column);
    return call.whereClause() == null
        ? List.of(rows)
        : List.of(
            rows, new Clause.Where(binder.terms.where(call.whereClause().expression(), names)));
  }
}
