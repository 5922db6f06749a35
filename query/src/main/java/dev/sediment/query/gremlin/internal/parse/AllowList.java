package dev.sediment.query.gremlin.internal.parse;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.REFUSED;

import dev.sediment.query.internal.limits.QueryFailure;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.ClassTypeContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.GenericRangeLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.QueryContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TerminatedTraversalContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TransactionPartContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalSourceSelfMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalSourceSpawnMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalStrategyContext;

/**
 * Checks the parse tree, before anything is built, to ensure that a query only reads this graph.
 * TinkerPop's strategies cannot ensure that, because a query can remove them, and {@code io()} acts
 * while the text is evaluated. Steps that a later TinkerPop adds are rejected until they are listed
 * here.
 */
public final class AllowList {
  private static final Set<String> STEPS =
      words(
          """
          V E aggregate all and any as asBool asDate asNumber asString barrier both bothE bothV
          branch by cap choose coalesce coin combine concat conjoin constant count cyclicPath
          dateAdd dateDiff dedup difference discard disjunct element elementMap emit fail filter
          flatMap fold format from group groupCount has hasId hasKey hasLabel hasNot hasValue id
          identity in inE inV index inject intersect is key label length limit local loops lTrim
          map match math max mean merge min none not option optional or order otherV out outE outV
          path product profile project properties propertyMap range repeat replace reverse rTrim
          sack sample select sideEffect simplePath skip split substring sum tail timeLimit times
          to toE toLower toUpper toV tree trim unfold union until value valueMap values where with
          """);
  private static final Set<String> STARTS = words("V E inject union");
  private static final Set<String> OPTIONS =
      words("withBulk withPath withSack withSideEffect withStrategies withoutStrategies");

  /** These only make a plan faster, so a query may add or remove them. */
  private static final Set<String> OPTIMISATIONS =
      words(
          """
          AdjacentToIncidentStrategy ByModulatorOptimizationStrategy CountStrategy
          EarlyLimitStrategy FilterRankingStrategy IdentityRemovalStrategy
          IncidentToAdjacentStrategy InlineFilterStrategy LazyBarrierStrategy
          MatchPredicateStrategy PathRetractionStrategy RepeatUnrollStrategy
          """);

  private static final Set<String> VIEWS_AND_CHECKS =
      words(
          """
          SubgraphStrategy PartitionStrategy ProductiveByStrategy SeedStrategy ReadOnlyStrategy
          EdgeLabelVerificationStrategy ReservedKeysVerificationStrategy
          """);

  /** A view's steps are copied in after each step of the query. */
  private static final int MOST_STEPS_IN_VIEWS = 20;

  private int stepsInViews;

  private AllowList() {}

  static void check(QueryContext query) {
    new AllowList().visit(query);
  }

  /** Throws unless a step may follow another, or begin an anonymous traversal. */
  public static void requireStep(String name) {
    require(STEPS.contains(name), name + "()");
  }

  /** Throws unless this method of {@code g} may configure a traversal. */
  public static void requireOption(String name) {
    require(OPTIONS.contains(name), "g." + name + "()");
  }

  private void visit(ParserRuleContext node) {
    String name = node.getStart().getText();
    if (node instanceof TraversalMethodContext) {
      requireStep(name);
      if (ParseTrees.isInside(node, TraversalStrategyContext.class)
          && ++stepsInViews > MOST_STEPS_IN_VIEWS) {
        throw refused("strategies may contain at most " + MOST_STEPS_IN_VIEWS + " steps");
      }
    } else if (node instanceof TraversalSourceSpawnMethodContext) {
      require(STARTS.contains(name), name + "()");
    } else if (node instanceof TraversalSourceSelfMethodContext) {
      requireOption(name);
    } else if (node instanceof TransactionPartContext) {
      require(false, "tx()");
    } else if (node instanceof ClassTypeContext) {
      checkStrategy(node);
    } else if (node instanceof TerminatedTraversalContext) {
      throw refused(
          "an argument cannot run a query of its own with next() or toList(); use where() or a parameter");
    } else if (node instanceof GenericRangeLiteralContext) {
      throw refused("ranges such as 1..5 are not allowed; use a list or between()");
    }
    node.getRuleContexts(ParserRuleContext.class).forEach(this::visit);
  }

  private static void checkStrategy(ParserRuleContext type) {
    String name = type.getText();
    if (type.getParent() instanceof TraversalStrategyContext) {
      require(OPTIMISATIONS.contains(name) || VIEWS_AND_CHECKS.contains(name), name);
    } else {
      require(OPTIMISATIONS.contains(name), "withoutStrategies(" + name + ")");
    }
  }

  private static void require(boolean allowed, String what) {
    if (!allowed) {
      throw refused(what + " is not allowed: a query can only read this graph, within its limits");
    }
  }

  private static QueryFailure refused(String message) {
    return new QueryFailure(REFUSED, message);
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+"));
  }
}
