package dev.sediment.query.gremlin.internal.parse;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;
import static java.util.Objects.requireNonNull;

import dev.sediment.query.gremlin.internal.guard.Arithmetic;
import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.guard.GuardStrategy;
import dev.sediment.query.gremlin.internal.strategy.HoldStrategy;
import dev.sediment.query.gremlin.internal.strategy.Steps;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.internal.limits.QueryFailure;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import org.antlr.v4.runtime.CommonToken;
import org.apache.tinkerpop.gremlin.language.grammar.ArgumentVisitor;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinAntlrToJava;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.IntegerLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.NumericLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.QueryContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalTerminalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.TraversalRootVisitor;
import org.apache.tinkerpop.gremlin.language.grammar.VariableResolver;
import org.apache.tinkerpop.gremlin.process.remote.traversal.DefaultRemoteTraverser;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.LoopTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FoldStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.ProfileSideEffectStep;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.RepeatUnrollStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;

/** One text, checked and built into a guarded traversal. */
public final class ParsedQuery {
  /** TinkerPop copies the body of {@code repeat().times(n)} n times, whatever n is. */
  private static final int MOST_UNROLLED_STEPS = 300;

  private final Bindings bindings;
  private final GremlinBudget budget;
  private final GuardStrategy guards;
  private final QueryContext tree;
  private final GraphTraversal.Admin<?, ?> traversal;
  private final int textLength;

  /** Takes a source of a {@link StoredGraph}. */
  public ParsedQuery(GraphTraversalSource g, QueryScript script, GremlinBudget budget) {
    this.bindings = new Bindings(script, (StoredGraph) g.getGraph(), budget);
    this.budget = budget;
    guards = new GuardStrategy(budget);
    textLength = script.text().length();
    tree = parse(script);
    AllowList.check(tree);
    traversal = build(g);
    budget.watch(traversal);
  }

  /** Returns the results, as the text's terminal step asks for them. */
  public Iterator<?> results() {
    TraversalTerminalMethodContext terminal = tree.traversalTerminalMethod();
    String name = terminal == null ? "toList" : terminal.getStart().getText();
    if (name.equals("explain")) {
      traversal.applyStrategies();
      reserveDescriptions();
      return IteratorUtils.of(
          Steps.of(traversal).stream()
              .filter(step -> !HoldStrategy.hasAdded(step))
              .map(Object::toString)
              .toList());
    }
    if (TraversalHelper.hasStepOfAssignableClassRecursively(
        ProfileSideEffectStep.class, traversal)) {
      reserveDescriptions();
    }
    traversal.setStrategies(traversal.getStrategies().clone().addStrategies(guards));
    return switch (name) {
      case "hasNext" -> IteratorUtils.of(traversal.hasNext());
      case "next", "tryNext" -> IteratorUtils.limit(traversal, amount(requireNonNull(terminal)));
      case "toSet" -> traversal.dedup();
      case "iterate" -> traversal.discard();
      default -> traversal;
    };
  }

  /** Returns the results as traversers, each of which stands for several equal ones. */
  public Iterator<Traverser<?>> traversers() {
    Iterator<?> results = results();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return results.hasNext();
      }

      @Override
      public Traverser<?> next() {
        Traverser.Admin<?> traverser =
            results instanceof Traversal.Admin<?, ?> steps
                ? steps.nextTraverser()
                : new DefaultRemoteTraverser<>(results.next(), 1);
        guards.requireExactBulk(traverser);
        return traverser;
      }
    };
  }

  private QueryContext parse(QueryScript script) {
    try {
      return QueryText.parse(script.text(), bindings, budget);
    } catch (QueryFailure e) {
      if (script.origin() == QueryScript.Origin.BYTECODE && e.fault() == MALFORMED) {
        throw new QueryFailure(
            MALFORMED, e.getMessage() + "; as text, the traversal is " + script.text());
      }
      throw e;
    }
  }

  private GraphTraversal.Admin<?, ?> build(GraphTraversalSource g) {
    if (tree.rootTraversal() == null) {
      throw new QueryFailure(MALFORMED, "the text must be a traversal, such as g.V().count()");
    }
    bindings.fillIn(tree);
    ParseTrees.find(tree, NumericLiteralContext.class).forEach(ParsedQuery::keepDigits);
    ParseTrees.find(tree, TraversalMethodContext.class).forEach(this::guardIfFold);
    VariableResolver<Object> variables = (name, node) -> bindings.resolve(name);
    GremlinAntlrToJava visitor = new GremlinAntlrToJava(g, variables);
    new Predicates(new ArgumentVisitor(variables, visitor), budget).guard(tree);
    var built =
        (GraphTraversal.Admin<?, ?>)
            new TraversalRootVisitor<>(visitor).visitRootTraversal(tree.rootTraversal());
    if (unrolledSteps(built) > MOST_UNROLLED_STEPS) {
      @SuppressWarnings("unchecked") // The method's generic array.
      TraversalStrategies rest =
          built.getStrategies().clone().removeStrategies(RepeatUnrollStrategy.class);
      built.setStrategies(rest);
    }
    return built;
  }

  private void guardIfFold(TraversalMethodContext method) {
    if (method.getStart().getText().equals("fold")) {
      ParseTrees.replaceOnlyChild(
          method,
          (original, visitor) -> {
            var built = (GraphTraversal<?, ?>) original.accept(visitor);
            Arithmetic.guardFold((FoldStep<?, ?>) built.asAdmin().getEndStep(), budget);
            return built;
          });
    }
  }

  /** A step's description repeats its arguments, and those of the steps inside it. */
  private void reserveDescriptions() {
    budget.reserve(
        textLength + bindings.bytes(),
        4 * (long) Math.min(unrolledSteps(traversal), MOST_UNROLLED_STEPS));
  }

  /** A decimal with no suffix is a double, unless that would change its value. */
  private static void keepDigits(NumericLiteralContext literal) {
    String text = literal.getText().replace("_", "");
    Arithmetic.check(text.replaceFirst("[mMnN]$", ""));
    if (literal.floatLiteral() != null && Character.isDigit(text.charAt(text.length() - 1))) {
      double rounded = Double.parseDouble(text);
      if (Double.isInfinite(rounded)
          || BigDecimal.valueOf(rounded).compareTo(new BigDecimal(text)) != 0) {
        ((CommonToken) literal.getStart()).setText(text + "m");
      }
    }
  }

  private static double unrolledSteps(Traversal.Admin<?, ?> traversal) {
    double count = 0;
    for (Step<?, ?> step : Steps.of(traversal)) {
      double inside = Steps.children(step).stream().mapToDouble(ParsedQuery::unrolledSteps).sum();
      if (step instanceof RepeatStep<?> repeat
          && repeat.getUntilTraversal() instanceof LoopTraversal<?> loops) {
        inside *= (double) Math.max(1, loops.getMaxLoops());
      }
      count += 1 + inside;
    }
    return count;
  }

  private static int amount(TraversalTerminalMethodContext terminal) {
    List<IntegerLiteralContext> given = ParseTrees.find(terminal, IntegerLiteralContext.class);
    return given.isEmpty() ? 1 : Integer.decode(given.get(0).getText());
  }
}
