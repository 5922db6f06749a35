package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.tree.Statement;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.shaded.antlr.BailErrorStrategy;
import dev.sediment.shaded.antlr.BaseErrorListener;
import dev.sediment.shaded.antlr.CharStreams;
import dev.sediment.shaded.antlr.CommonTokenStream;
import dev.sediment.shaded.antlr.DefaultErrorStrategy;
import dev.sediment.shaded.antlr.RecognitionException;
import dev.sediment.shaded.antlr.Recognizer;
import dev.sediment.shaded.antlr.Token;
import dev.sediment.shaded.antlr.atn.ParserATNSimulator;
import dev.sediment.shaded.antlr.atn.PredictionContextCache;
import dev.sediment.shaded.antlr.atn.PredictionMode;
import dev.sediment.shaded.antlr.dfa.DFA;
import dev.sediment.shaded.antlr.misc.ParseCancellationException;
import dev.sediment.shaded.cypher.v5.Cypher5Lexer;
import dev.sediment.shaded.cypher.v5.Cypher5Parser;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.StatementsContext;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the library's parser within a query's limits. */
final class CypherText {
  private static final int DEEPEST = 100;
  private static final int BYTES_PER_CHARACTER = 8;

  /** The parser makes a dozen nodes for each operand. */
  private static final int BYTES_PER_TOKEN = 1024;

  /**
   * The parser remembers each decision that it has made, for all queries. This bounds that memory.
   */
  private static final int MOST_REMEMBERED_STATES = 2_000;

  private static volatile DFA[] decisions = newDecisions();

  private final CommonTokenStream tokens;

  CypherText(String text, Account account) {
    account.add((long) BYTES_PER_CHARACTER * text.length());
    Cypher5Lexer lexer =
        new Cypher5Lexer(CharStreams.fromString(text)) {
          @Override
          public Token nextToken() {
            Token token = super.nextToken();
            account.add(
                token.getChannel() == Token.DEFAULT_CHANNEL
                    ? BYTES_PER_TOKEN
                    : BYTES_PER_TOKEN / 16);
            return token;
          }
        };
    lexer.removeErrorListeners();
    lexer.addErrorListener(new Complaints());
    tokens =
        new CommonTokenStream(lexer) {
          @Override
          public void consume() {
            Deadline.checkInterrupt(); // Deciding between rules can take long.
            super.consume();
          }
        };
    tokens.fill();
    checkDepth();
  }

  /** Reads the words before the query, which the library's parser does not know. */
  Statement.Purpose purpose() {
    Statement.Purpose purpose = Statement.Purpose.RUN;
    while (true) {
      if (skip("EXPLAIN")) {
        purpose = Statement.Purpose.EXPLAIN;
      } else if (skip("PROFILE")) {
        purpose = Statement.Purpose.PROFILE;
      } else if (!skip("CYPHER")) {
        return purpose;
      } else if ((!skip("5") && Character.isDigit(tokens.LT(1).getText().charAt(0)))
          || tokens.LA(2) == Cypher5Lexer.EQ) {
        throw TextFaults.unsupported(tokens.LT(1), "The option CYPHER " + tokens.LT(1).getText());
      }
    }
  }

  /** Parses the rest, first in the quick mode that is enough for most valid text. */
  StatementsContext parse() {
    int start = tokens.index();
    DFA[] known = decisions;
    Cypher5Parser parser = new Cypher5Parser(tokens);
    parser.setInterpreter(
        new ParserATNSimulator(parser, Cypher5Parser._ATN, known, new PredictionContextCache()));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    try {
      return parser.statements();
    } catch (ParseCancellationException needsMoreContext) {
      parser.setErrorHandler(new DefaultErrorStrategy());
      parser.reset();
      tokens.seek(start);
      parser.addErrorListener(new Complaints());
      parser.getInterpreter().setPredictionMode(PredictionMode.LL);
      return parser.statements();
    } finally {
      if (Arrays.stream(known).mapToInt(decision -> decision.states.size()).sum()
          > MOST_REMEMBERED_STATES) {
        decisions = newDecisions();
      }
    }
  }

  private boolean skip(String word) {
    boolean there = tokens.LT(1).getText().equalsIgnoreCase(word);
    if (there) {
      tokens.consume();
    }
    return there;
  }

  /** The parser needs a part of the thread's stack for each level. */
  private void checkDepth() {
    int brackets = 0;
    int cases = 0;
    for (Token token : tokens.getTokens()) {
      switch (token.getType()) {
        case Cypher5Lexer.LPAREN, Cypher5Lexer.LBRACKET, Cypher5Lexer.LCURLY -> brackets++;
        case Cypher5Lexer.RPAREN, Cypher5Lexer.RBRACKET, Cypher5Lexer.RCURLY ->
            brackets = Math.max(0, brackets - 1);
        case Cypher5Lexer.CASE -> cases++;
        case Cypher5Lexer.END -> cases = Math.max(0, cases - 1);
        default -> {}
      }
      if (brackets + cases > DEEPEST) {
        throw TextFaults.refused(
            token, "The query is nested more than " + DEEPEST + " levels deep");
      }
    }
  }

  private static DFA[] newDecisions() {
    DFA[] fresh = new DFA[Cypher5Parser._ATN.getNumberOfDecisions()];
    Arrays.setAll(fresh, i -> new DFA(Cypher5Parser._ATN.getDecisionState(i), i));
    return fresh;
  }

  /** Ends the parse at the first error. ANTLR's own messages list hundreds of keywords. */
  private static final class Complaints extends BaseErrorListener {
    @Override
    public void syntaxError(
        Recognizer<?, ?> recognizer,
        @Nullable Object symbol,
        int line,
        int column,
        String message,
        @Nullable RecognitionException cause) {
      String complaint = "The query has a character that is not allowed here";
      if (symbol instanceof Token token) {
        complaint =
            token.getType() == Token.EOF
                ? "The query ends too early"
                : List.of("'", "\"", "`").contains(token.getText())
                    ? "The quote " + token.getText() + " is never closed"
                    : "Unexpected '" + token.getText() + "'";
      }
      throw QueryFailure.at(
          new QueryFailure.Place(line, column + 1), QueryFailure.Fault.MALFORMED, complaint);
    }
  }
}
