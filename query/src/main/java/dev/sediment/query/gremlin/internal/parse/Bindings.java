package dev.sediment.query.gremlin.internal.parse;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.guard.Weight;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.gremlin.internal.structure.Values;
import dev.sediment.query.internal.limits.QueryFailure;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinLexer;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.GenericLiteralContext;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.NumericLiteralContext;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.jspecify.annotations.Nullable;

/**
 * Binds a query's parameters. TinkerPop's grammar takes a variable in only some places, not in
 * {@code times(n)} or {@code values(key)}, and it reads the natural names {@code id}, {@code from}
 * and {@code limit} as its own words. So each bound name is replaced, after lexing, by a literal.
 * One token becomes one token, and a value is never lexed.
 */
public final class Bindings {
  /**
   * A longer text is no key or label, and stays a variable, which costs less. A driver's does not,
   * because bytecode can have a long text where the grammar takes no variable.
   */
  private static final int LONGEST_LITERAL = 4096;

  private static final Map<Class<?>, String> SUFFIXES =
      Map.of(
          Byte.class, "b",
          Short.class, "s",
          Long.class, "l",
          BigInteger.class, "n",
          Float.class, "f",
          Double.class, "d",
          BigDecimal.class, "m");

  private static final Set<String> BEFORE_VALUE = Set.of("(", ",", "[", "{", ":");
  private static final Set<String> AFTER_VALUE = Set.of(")", ",", "]", "}");

  private final Map<String, ? extends @Nullable Object> bindings;
  private final boolean typed;
  private final StoredGraph graph;
  private final GremlinBudget budget;
  private final IdentityHashMap<Token, String> standIns = new IdentityHashMap<>();
  private long bytes;

  public Bindings(QueryScript script, StoredGraph graph, GremlinBudget budget) {
    bindings = script.values();
    typed = script.origin() != QueryScript.Origin.JSON;
    this.graph = graph;
    this.budget = budget;
  }

  /** Changes each token that is a bound name and stands where a value does. */
  void bind(List<Token> tokens) {
    for (int i = 1; i < tokens.size() - 1; i++) {
      String name = tokens.get(i).getText();
      if (bindings.containsKey(name)
          && Character.isJavaIdentifierStart(name.charAt(0))
          && BEFORE_VALUE.contains(tokens.get(i - 1).getText())
          && AFTER_VALUE.contains(tokens.get(i + 1).getText())) {
        bind((CommonToken) tokens.get(i), bindings.get(name));
      }
    }
  }

  /** Each use gets a copy, because steps such as {@code aggregate} change their arguments. */
  @Nullable Object resolve(String name) {
    if (!bindings.containsKey(name)) {
      throw new QueryFailure(MALFORMED, "no value is bound to the parameter " + name);
    }
    reserve(bindings.get(name));
    return typed ? copy(bindings.get(name)) : Values.toGremlin(bindings.get(name));
  }

  /** Returns the weight of all uses so far. */
  long bytes() {
    return bytes;
  }

  /** Puts the values in the places that {@link #bind(List)} had to fill with a stand-in. */
  void fillIn(ParserRuleContext tree) {
    for (NumericLiteralContext node : ParseTrees.find(tree, NumericLiteralContext.class)) {
      String name = standIns.get(node.getStart());
      if (name != null) {
        if (!(node.getParent() instanceof GenericLiteralContext literal)) {
          throw new QueryFailure(MALFORMED, "the parameter " + name + " must be a number");
        }
        ParseTrees.replaceOnlyChild(literal, (original, visitor) -> resolve(name));
      }
    }
  }

  private void bind(CommonToken token, @Nullable Object value) {
    if (value == null) {
      become(token, GremlinLexer.K_NULL, "null");
    } else if (value instanceof Boolean truth) {
      become(token, truth ? GremlinLexer.K_TRUE : GremlinLexer.K_FALSE, truth.toString());
    } else if (Values.isInteger(value)) {
      become(token, GremlinLexer.IntegerLiteral, value + (typed ? suffix(value) : ""));
    } else if (value instanceof BigDecimal || isFiniteFloat(value)) {
      become(token, GremlinLexer.FloatingPointLiteral, value + suffix(value));
    } else if (value instanceof String text && text.length() > LONGEST_LITERAL && !typed) {
      token.setType(GremlinLexer.Identifier);
    } else if (value instanceof String text) {
      // TinkerPop drops the first and the last character, and then reads escapes.
      become(
          token,
          text.isEmpty() ? GremlinLexer.EmptyStringLiteral : GremlinLexer.NonEmptyStringLiteral,
          "'" + text.replace("\\", "\\\\") + "'");
    } else {
      // No one token spells a list or a map. NaN parses wherever they would.
      standIns.put(token, token.getText());
      become(token, GremlinLexer.K_NAN, "NaN");
    }
  }

  private static boolean isFiniteFloat(Object value) {
    return (value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue());
  }

  private static String suffix(Object number) {
    return SUFFIXES.getOrDefault(number.getClass(), "");
  }

  /** Copies a driver's value. An element, which has only its id, becomes the graph's own. */
  private @Nullable Object copy(@Nullable Object value) {
    budget.checkTime();
    if (value instanceof Collection<?> items) {
      Collection<@Nullable Object> copy =
          items instanceof Set ? new LinkedHashSet<>() : new ArrayList<>(items.size());
      items.forEach(item -> copy.add(copy(item)));
      return copy;
    } else if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(copy(key), copy(item)));
      return copy;
    } else if (value instanceof Element element) {
      return graph.own(element);
    }
    return value;
  }

  private void become(CommonToken token, int type, String text) {
    reserve(text);
    budget.hold(2L * text.length());
    token.setType(type);
    token.setText(text);
  }

  /** The budget cannot see a traversal that is still being built, so this asks for the total. */
  private void reserve(@Nullable Object value) {
    bytes += Weight.of(value, budget);
    budget.reserve(bytes, 4);
  }
}
