package dev.sediment.query.gremlin.internal.parse;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;
import static dev.sediment.query.internal.limits.QueryFailure.Fault.REFUSED;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.internal.limits.QueryFailure;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ATNConfigSet;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.dfa.DFA;
import org.antlr.v4.runtime.dfa.DFAState;
import org.antlr.v4.runtime.misc.Interval;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinLexer;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinParser.QueryContext;

/**
 * Parses Gremlin text with TinkerPop's grammar, after checking that it is not too long or too
 * deeply nested.
 */
public final class QueryText {
  private static final int LONGEST = 65_536;
  private static final int DEEPEST = 32;
  private static final int MOST_CALLS = 500;

  /** The bytes of a token, and of one with the nodes above it in the parse tree. */
  private static final int TOKEN = 64;

  private static final int TOKEN_IN_TREE = 384;

  /** ANTLR remembers each decision it has made, for good. New text must not add up for ever. */
  private static final int MOST_REMEMBERED = 200_000;

  private static volatile Decisions decisions = Decisions.empty();

  private record Decisions(List<DFA> automata, PredictionContextCache contexts, AtomicLong size) {
    static Decisions empty() {
      ATN grammar = GremlinParser._ATN;
      return new Decisions(
          IntStream.range(0, grammar.getNumberOfDecisions())
              .mapToObj(i -> new DFA(grammar.getDecisionState(i), i))
              .toList(),
          new PredictionContextCache(),
          new AtomicLong());
    }
  }

  private QueryText() {}

  public static QueryContext parse(String text, Bindings bindings, GremlinBudget budget) {
    if (text.length() > LONGEST) {
      throw tooMuch("more than " + LONGEST + " characters; pass long lists as parameters");
    }
    budget.reserve(text.length(), TOKEN);
    GremlinLexer lexer = new GremlinLexer(CharStreams.fromString(text));
    lexer.removeErrorListeners();
    lexer.addErrorListener(new Errors());
    CommonTokenStream tokens = new CommonTokenStream(lexer);
    tokens.fill();
    checkShape(tokens.getTokens());
    budget.hold((long) tokens.size() * TOKEN_IN_TREE);
    bindings.bind(tokens.getTokens());

    List<QueryContext> queries;
    try {
      queries = parse(tokens, PredictionMode.SLL, budget);
    } catch (QueryFailure e) {
      // The quick mode fails on a few valid texts.
      queries = parse(tokens, PredictionMode.LL, budget);
    }
    if (queries.size() != 1) {
      throw new QueryFailure(MALFORMED, "the text must be one traversal, not several");
    }
    return queries.get(0);
  }

  private static List<QueryContext> parse(
      CommonTokenStream tokens, PredictionMode mode, GremlinBudget budget) {
    tokens.seek(0);
    GremlinParser parser = new GremlinParser(tokens);
    parser.setInterpreter(new Predictor(parser, decisions, budget));
    parser.getInterpreter().setPredictionMode(mode);
    parser.removeErrorListeners();
    parser.addErrorListener(new Errors());
    return parser.queryList().query();
  }

  /** The parser, the strategies and the steps all recurse, by nesting and along a chain. */
  private static void checkShape(List<Token> tokens) {
    int depth = 0;
    int calls = 0;
    for (Token token : tokens) {
      switch (token.getText()) {
        case "(", "[", "{" -> depth++;
        case ")", "]", "}" -> depth--;
        default -> {}
      }
      if (depth > DEEPEST) {
        throw tooMuch("brackets more than " + DEEPEST + " deep");
      } else if (token.getText().equals("(") && ++calls > MOST_CALLS) {
        throw tooMuch("more than " + MOST_CALLS + " steps and predicates");
      }
    }
  }

  private static QueryFailure tooMuch(String what) {
    return new QueryFailure(REFUSED, "the query has " + what);
  }

  private static final class Predictor extends ParserATNSimulator {
    private final Decisions known;
    private final GremlinBudget budget;
    private long learned;

    Predictor(GremlinParser parser, Decisions known, GremlinBudget budget) {
      super(parser, parser.getATN(), known.automata().toArray(DFA[]::new), known.contexts());
      this.known = known;
      this.budget = budget;
    }

    @Override
    protected ATNConfigSet computeReachSet(ATNConfigSet closure, int token, boolean fullContext) {
      budget.checkTime();
      return super.computeReachSet(closure, token, fullContext);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // An equal state that is another object was known.
    protected DFAState addDFAState(DFA automaton, DFAState state) {
      DFAState added = super.addDFAState(automaton, state);
      if (added == state) {
        learned += state.configs.size();
        if (known.size().addAndGet(state.configs.size()) > MOST_REMEMBERED && decisions == known) {
          decisions = Decisions.empty();
        }
        if (learned > MOST_REMEMBERED) {
          throw tooMuch("a structure that is too complex to parse");
        }
      }
      return added;
    }
  }

  private static final class Errors extends BaseErrorListener {
    @Override
    public void syntaxError(
        Recognizer<?, ?> recognizer,
        Object symbol,
        int line,
        int column,
        String message,
        RecognitionException cause) {
      // ANTLR's own message may list hundreds of tokens that it would have accepted.
      String problem = message;
      if (symbol instanceof Token token) {
        problem = token.getType() == Token.EOF ? "the text ends too early" : unexpected(token);
      }
      throw new QueryFailure(
          MALFORMED, "not Gremlin at line " + line + ", column " + (column + 1) + ": " + problem);
    }

    private static String unexpected(Token token) {
      String written =
          token.getInputStream().getText(Interval.of(token.getStartIndex(), token.getStopIndex()));
      return "did not expect "
          + (written.equals(token.getText()) ? "" : "the value of the parameter ")
          + written;
    }
  }
}
