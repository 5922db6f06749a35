package dev.sediment.query.cypher.internal.parse;

import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.antlr.misc.Interval;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NamespaceContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NumberLiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.StringLiteralContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decodes names, number literals and string literals. */
final class Lexemes {
  private static final Pattern INTEGER =
      Pattern.compile("0|[1-9][\\d_]*+|0x[\\p{XDigit}_]++|0o[0-7_]++");
  private static final Pattern FLOAT =
      Pattern.compile("[\\d_]*+(?:\\.[\\d_]++)?+(?:[eE][-+]?+[\\d_]++)?+");
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))", Pattern.DOTALL);

  private Lexemes() {}

  /** Returns a name without its backticks. */
  static String name(ParserRuleContext name) {
    String text = name.getText();
    return text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text;
  }

  /** Returns a name with the namespace before it. */
  static String name(NamespaceContext namespace, ParserRuleContext name) {
    return Stream.concat(namespace.symbolicNameString().stream(), Stream.of(name))
        .map(Lexemes::name)
        .collect(Collectors.joining("."));
  }

  /** Returns a part of the query as it was written, with its spaces. */
  static String source(ParserRuleContext part) {
    return part.getStart()
        .getInputStream()
        .getText(Interval.of(part.getStart().getStartIndex(), part.getStop().getStopIndex()));
  }

  static Object number(NumberLiteralContext literal) {
    String sign = literal.MINUS() == null ? "" : "-";
    String text = literal.getStop().getText();
    if (literal.DECIMAL_DOUBLE() == null) {
      return integer(literal, sign, text);
    } else if (!FLOAT.matcher(text).matches()) {
      throw TextFaults.malformed(literal, "'" + text + "' is not a number");
    }
    double number = Double.parseDouble(sign + text.replace("_", ""));
    if (Double.isInfinite(number)) {
      throw TextFaults.malformed(literal, sign + text + " is too large for a float");
    }
    return number;
  }

  static long integer(ParserRuleContext at, String sign, String text) {
    if (!INTEGER.matcher(text).matches()) {
      throw TextFaults.malformed(at, "'" + text + "' is not a number");
    }
    int radix = text.startsWith("0x") ? 16 : text.startsWith("0o") ? 8 : 10;
    try {
      return Long.parseLong(sign + text.substring(radix == 10 ? 0 : 2).replace("_", ""), radix);
    } catch (NumberFormatException e) {
      throw TextFaults.malformed(at, sign + text + " is too large for an integer");
    }
  }

  /**
   * An escape that means nothing stays as it is, so that {@code '\d'} works in a regular
   * expression.
   */
  static String string(StringLiteralContext literal) {
    String quoted = literal.getText();
    return ESCAPE
        .matcher(quoted.substring(1, quoted.length() - 1))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) != null
                        ? Character.toString(Integer.parseInt(escape.group(1), 16))
                        : switch (escape.group(2)) {
                          case "t" -> "\t";
                          case "b" -> "\b";
                          case "n" -> "\n";
                          case "r" -> "\r";
                          case "f" -> "\f";
                          case "'", "\"", "\\" -> escape.group(2);
                          case "u" ->
                              throw TextFaults.malformed(
                                  literal,
                                  "A backslash and a u must be followed by four hexadecimal digits");
                          default -> escape.group();
                        }));
  }
}
