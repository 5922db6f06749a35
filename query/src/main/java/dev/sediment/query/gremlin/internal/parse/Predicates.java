package dev.sediment.query.gremlin.internal.parse;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.query.internal.limits.TextSearch;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.ParseTreeVisitor;
import org.apache.tinkerpop.gremlin.language.grammar.ArgumentVisitor;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.QueryContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.StringArgumentContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalMethodContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalPredicateContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalPredicate_containingContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalPredicate_notContainingContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalPredicate_notRegexContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.TraversalPredicate_regexContext;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.PBiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the predicates that could outlast the deadline with interruptible ones. It works on the
 * parse tree, the only place where all of a query's predicates can be found.
 */
final class Predicates {
  private final ArgumentVisitor arguments;
  private final TextSearch search;
  private final GremlinBudget budget;

  Predicates(ArgumentVisitor arguments, GremlinBudget budget) {
    this.arguments = arguments;
    this.search = new TextSearch(budget::checkTime);
    this.budget = budget;
  }

  void guard(QueryContext query) {
    for (TraversalPredicateContext node : ParseTrees.find(query, TraversalPredicateContext.class)) {
      if (node.getChildCount() == 1) {
        ParseTrees.replaceOnlyChild(node, this::build);
      }
    }
  }

  private P<?> build(ParserRuleContext node, ParseTreeVisitor<?> visitor) {
    if (node instanceof TraversalPredicate_regexContext) {
      return regex(node);
    } else if (node instanceof TraversalPredicate_notRegexContext) {
      return regex(node).negate();
    } else if (node instanceof TraversalPredicate_containingContext) {
      return containing(node);
    } else if (node instanceof TraversalPredicate_notContainingContext) {
      return containing(node).negate();
    }
    P<?> predicate = (P<?>) node.accept(visitor);
    return testsEachItem(node) ? timed(predicate) : predicate;
  }

  private P<Object> regex(ParserRuleContext node) {
    String expression = argument(node);
    Predicate<@Nullable String> regex = search.regex(expression);
    return new P<>(new Named("regex", (text, unused) -> regex.test(text(text))), expression);
  }

  private P<Object> containing(ParserRuleContext node) {
    return new P<>(
        new Named("containing", (text, part) -> search.contains(text(text), text(part))),
        argument(node));
  }

  @SuppressWarnings("unchecked") // A predicate from text takes any object.
  private P<Object> timed(P<?> predicate) {
    return new P<>(
        new Named(
            predicate.getPredicateName(),
            (item, unused) -> {
              budget.checkTime();
              return ((P<Object>) predicate).test(item);
            }),
        (Object) null);
  }

  private String argument(ParserRuleContext node) {
    if (arguments.visitStringArgument(node.getChild(StringArgumentContext.class, 0))
        instanceof String text) {
      return text;
    }
    throw new QueryFailure(MALFORMED, node.getText() + " needs a string");
  }

  /** Properties have no schema, so a value that is not text just does not match. */
  private static @Nullable String text(@Nullable Object value) {
    return value instanceof String text ? text : null;
  }

  /** These steps test a whole list in one go, each item perhaps against a long list. */
  private static boolean testsEachItem(ParserRuleContext node) {
    ParserRuleContext step = node;
    while (step != null && !(step instanceof TraversalMethodContext)) {
      step = step.getParent();
    }
    return step != null && Set.of("all", "any", "none").contains(step.getStart().getText());
  }

  private record Named(String name, BiPredicate<Object, Object> test)
      implements PBiPredicate<Object, Object> {
    @Override
    public boolean test(Object value, Object argument) {
      return test.test(value, argument);
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
