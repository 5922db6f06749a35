package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.Messages;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sees every cell of a column, and then tells its type. */
final class ColumnSurvey {
  /** A leading zero or plus sign marks a code, such as a postcode or a telephone number. */
  private static final String NUMBER =
      "-?(?:(?:0|[1-9]\\d*+)(?:%1$s\\d++)?|%1$s\\d++)(?:[eE][+-]?\\d{1,3})?";

  private static final Pattern WITH_POINT = Pattern.compile(NUMBER.formatted("\\."));
  private static final Pattern WITH_COMMA = Pattern.compile(NUMBER.formatted(","));
  private static final Pattern IN_THOUSANDS =
      Pattern.compile("-?[1-9]\\d{0,2}(?:[.,'\\h]\\d{3}){1,9}(?:[.,]\\d++)?");

  private record Cell(long line, String quoted) {}

  private long cells;
  private long booleans;
  private long withComma;
  private long numberLike;
  private boolean surePoint;
  private boolean sureComma;
  private @Nullable Cell firstDoubtful;
  private @Nullable Cell firstNonNumber;

  /** Takes a cell that is not empty. */
  void add(String text, long line) {
    cells++;
    boolean point = false;
    if (text.charAt(0) > '9') {
      booleans += PropertyType.truth(text) != null ? 1 : 0;
    } else {
      point = WITH_POINT.matcher(text).matches();
      boolean whole = point && text.indexOf('.') < 0;
      boolean comma = whole || (!point && WITH_COMMA.matcher(text).matches());
      boolean thousands = !whole && IN_THOUSANDS.matcher(text).matches();
      withComma += comma ? 1 : 0;
      numberLike += point || comma || thousands ? 1 : 0;
      surePoint |= point && !whole && !thousands;
      sureComma |= comma && !whole && !thousands;
      if (thousands && firstDoubtful == null) {
        firstDoubtful = new Cell(line, Messages.quote(text));
      }
    }
    if (!point && firstNonNumber == null) {
      firstNonNumber = new Cell(line, Messages.quote(text));
    }
  }

  /** Returns whether all cells are numbers, and one has a comma that cannot mark thousands. */
  boolean showsDecimalComma() {
    return withComma == cells && sureComma;
  }

  /**
   * Returns the type of a column that declares none, and notes what a reader might not expect.
   *
   * @param decimalComma whether the file's numbers have decimal commas
   */
  PropertyType type(String name, char separator, boolean decimalComma, TextFile file) {
    String column = "the column " + Messages.quote(name);
    if (booleans == cells) {
      return PropertyType.BOOLEAN;
    } else if (firstNonNumber == null) {
      if (firstDoubtful == null || surePoint || !(decimalComma || separator == ';')) {
        return PropertyType.DECIMAL;
      }
      file.note(
          firstDoubtful.line(),
          "the point in %s may mark decimals or thousands; %s is read as %s"
              .formatted(firstDoubtful.quoted(), column, decimalComma ? "text" : "decimals"));
      return decimalComma ? PropertyType.TEXT : PropertyType.DECIMAL;
    }
    long line = firstNonNumber.line();
    String cell = firstNonNumber.quoted();
    if (withComma == cells && decimalComma) {
      file.note(
          line, "%s is read as numbers with a decimal comma, as in %s".formatted(column, cell));
      return PropertyType.COMMA_DECIMAL;
    } else if (withComma == cells) {
      file.note(
          line,
          "the comma in %s may mark decimals, thousands or a list; %s is read as text"
              .formatted(cell, column));
    } else if (2 * numberLike >= cells) {
      file.note(line, "%s is not a plain number, so %s is read as text".formatted(cell, column));
    }
    return PropertyType.TEXT;
  }
}
