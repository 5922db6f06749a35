package dev.sediment.query.internal.limits;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;
import static dev.sediment.query.internal.limits.QueryFailure.Fault.REFUSED;

import com.google.re2j.PatternSyntaxException;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text searches that a query's deadline can stop. Regular expressions run on RE2, because the JDK's
 * engine can backtrack for an unbounded time without reaching a point at which it could be stopped.
 */
public final class TextSearch {
  /**
   * Up to this many character comparisons, the JDK's search is used, which never checks the
   * deadline.
   */
  private static final long QUICK_SEARCH = 100_000_000;

  /** The instructions that all the expressions of one query may compile to. */
  private static final int LARGEST_PROGRAM = 50_000;

  /** A counted repetition, with the end of a group before it if there is one. */
  private static final Pattern COUNT =
      Pattern.compile("(\\)|\\\\E)?\\{(?:\\d{1,9},)?(\\d{1,9}),?}");

  private final Runnable checkTime;
  private double compiled;

  /** Creates one whose searches call {@code checkTime} often, which throws to end them. */
  public TextSearch(Runnable checkTime) {
    this.checkTime = checkTime;
  }

  public static int indexOf(String text, String part, int from, Runnable checkTime) {
    if ((long) text.length() * part.length() <= QUICK_SEARCH) {
      return text.indexOf(part, from);
    }
    for (int at = from; at <= text.length() - part.length(); at++) {
      checkTime.run();
      if (text.startsWith(part, at)) {
        return at;
      }
    }
    return -1;
  }

  public boolean contains(@Nullable String text, @Nullable String part) {
    return text != null && part != null && indexOf(text, part, 0, checkTime) >= 0;
  }

  /** Compiles an expression to a test of whether a text has a match anywhere. */
  public Predicate<@Nullable String> regex(String expression) {
    var pattern = compile(expression);
    return text -> text != null && pattern.matcher(new WatchedText(text, checkTime)).find();
  }

  /** Compiles an expression to a test of whether a whole text matches. */
  public Predicate<String> wholeRegex(String expression) {
    var pattern = compile(expression);
    return text -> pattern.matcher(new WatchedText(text, checkTime)).matches();
  }

  /** Returns the most instructions that its expressions have compiled to so far. */
  public long instructions() {
    return (long) compiled;
  }

  private com.google.re2j.Pattern compile(String expression) {
    compiled += programSize(expression);
    if (compiled > LARGEST_PROGRAM) {
      throw new QueryFailure(
          REFUSED, "the regular expressions are too large once their {n} repetitions are expanded");
    }
    try {
      return com.google.re2j.Pattern.compile(expression);
    } catch (PatternSyntaxException e) {
      throw new QueryFailure(
          MALFORMED,
          e.getMessage() + " (the syntax is RE2's, with no look-around or back-references)",
          e);
    }
  }

  /** An upper bound, as if each repeated group were inside the next. */
  private static double programSize(String expression) {
    double groups = 1;
    double single = 1;
    for (Matcher count = COUNT.matcher(expression); count.find(); ) {
      int times = Math.max(1, Integer.parseInt(count.group(2)));
      if (count.group(1) != null) {
        groups *= times;
      } else {
        single = Math.max(single, times);
      }
    }
    return expression.length() * single * groups;
  }

  private record WatchedText(String text, Runnable checkTime) implements CharSequence {
    @Override
    public char charAt(int index) {
      checkTime.run();
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
