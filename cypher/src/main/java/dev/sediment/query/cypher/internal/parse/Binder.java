package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Statement;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ParameterContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.StatementContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.StatementsContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the parse tree of one query into a checked statement. It has the state that the binders of
 * clauses, patterns and expressions share.
 */
public final class Binder {
  /** A running query needs a part of the thread's stack for each clause and each link. */
  private static final int MOST_STEPS = 1000;

  final TermBinder terms = new TermBinder(this);
  final CallBinder calls = new CallBinder(this);
  final ClauseBinder clauses = new ClauseBinder(this);
  final SubqueryBinder subqueries = new SubqueryBinder(this);

  private final Map<String, QueryFailure.Place> parameters = new LinkedHashMap<>();
  private int slots;
  private int steps;

  private Binder() {}

  /**
   * Parses and checks a query, and adds the heap that this takes to an account.
   *
   * @throws QueryFailure if it is malformed or refused
   */
  public static Statement read(String query, Account account) {
    CypherText text = new CypherText(query, account);
    Statement.Purpose purpose = text.purpose();
    StatementsContext all = text.parse();
    TextFaults.refuseAny(all.statement(1), "More than one statement");
    StatementContext statement = all.statement(0);
    TextFaults.refuseAny(statement.periodicCommitQueryHintFailure(), "USING PERIODIC COMMIT");
    if (statement.command() != null) {
      throw TextFaults.unsupported(
          statement, "The administration command " + statement.getStart().getText());
    }
    Binder binder = new Binder();
    ClauseBinder.Query bound =
        binder.clauses.query(
            statement.regularQuery(), first -> new Names(null), ClauseBinder.Ending.RESULT);
    return new Statement(
        purpose, bound.clauses(), bound.columns(), binder.slots, binder.parameters);
  }

  Ref newVariable(@Nullable String name, StaticType type) {
    return newVariable(name, type, false);
  }

  Ref newVariable(@Nullable String name, StaticType type, boolean matched) {
    Deadline.checkInterrupt();
    int slot = slots++;
    return new Ref(slot, name != null ? name : "_" + slot, type, matched);
  }

  Term parameter(ParameterContext parameter) {
    String name = Lexemes.name(parameter.parameterName());
    parameters.putIfAbsent(name, TextFaults.place(parameter.getStart()));
    return new Term.Parameter(name);
  }

  /** Counts a clause or a part of a pattern, and returns a number that no other has. */
  int countStep(ParserRuleContext at) {
    if (++steps > MOST_STEPS) {
      throw TextFaults.refused(
          at.getStart(),
          "The query has more than " + MOST_STEPS + " clauses, nodes and relationships");
    }
    return steps;
  }
}
