package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.antlr.Token;
import org.jspecify.annotations.Nullable;

/** Creates the errors that have a position in the query's text. */
final class TextFaults {
  private TextFaults() {}

  static QueryFailure.Place place(Token token) {
    return new QueryFailure.Place(token.getLine(), token.getCharPositionInLine() + 1);
  }

  static QueryFailure malformed(ParserRuleContext at, String message) {
    return QueryFailure.at(place(at.getStart()), QueryFailure.Fault.MALFORMED, message);
  }

  static QueryFailure refused(Token at, String message) {
    return QueryFailure.at(place(at), QueryFailure.Fault.REFUSED, message);
  }

  static QueryFailure unsupported(Token at, String what) {
    return refused(at, what + " is not supported");
  }

  static QueryFailure unsupported(ParserRuleContext at, String what) {
    return unsupported(at.getStart(), what);
  }

  /** Refuses an optional part of the syntax if it is there. */
  static void refuseAny(@Nullable ParserRuleContext part, String what) {
    if (part != null) {
      throw unsupported(part, what);
    }
  }

  /** Returns a term, unless it can never have the wanted type. */
  static Term require(ParserRuleContext at, String subject, StaticType wanted, Term term) {
    if (!term.type().overlaps(wanted)) {
      throw malformed(at, subject + " needs " + wanted + ", but got " + term.type());
    }
    return term;
  }
}
