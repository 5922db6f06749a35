package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.Messages;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a table begins, below any title, and what separates its cells.
 *
 * @param offset the number of characters before the header
 * @param line the header's line
 * @param headings the header's cells
 */
record CsvStart(int offset, long line, char separator, List<String> headings) {
  /** How much of a file to search. */
  static final int SEARCHED_CHARS = 1 << 20;

  private static final int SEARCHED_LINES = 100;
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern LINE = Pattern.compile("([^\r\n]*+)(?:\r\n?|\n|$)");
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\t ]*");
  private static final Pattern BLANK = Pattern.compile("[\\s,;\"]*");

  /** Finds the first line that names the columns which identify an event. */
  static CsvStart find(String head, TextFile file) throws IOException {
    List<Character> separators = SEPARATORS;
    List<CsvStart> candidates = new ArrayList<>();
    long firstLine = 0;
    String firstText = "";
    Matcher lines = LINE.matcher(head);
    for (int line = 1, searched = 0; searched < SEARCHED_LINES && lines.find(); line++) {
      String text = lines.group(1);
      Matcher hint = EXCEL_HINT.matcher(text);
      if (hint.matches()) {
        separators = List.of(hint.group(1).charAt(0));
      } else if (!BLANK.matcher(text).matches()) {
        if (searched++ == 0) {
          firstLine = line;
          firstText = text;
        }
        for (char separator : separators) {
          List<String> cells = firstRow(head, lines.start(), separator);
          if (CsvHeader.identifies(cells)) {
            candidates.add(new CsvStart(lines.start(), line, separator, cells));
          }
        }
      }
    }
    if (candidates.isEmpty()) {
      throw file.error(
          Math.max(firstLine, 1),
          "this is not JSON or GraphML, nor CSV with a header that has the column \"id\", or"
              + " \"from\" and \"to\"; it begins with "
              + Messages.quote(firstText));
    }
    CsvStart start =
        candidates.stream().filter(CsvStart::isLikely).findFirst().orElse(candidates.get(0));
    if (start.line > firstLine) {
      file.note(start.line, "this is the header, and the text above it is skipped");
    }
    return start;
  }

  /** A title may say "From,2026-01-01,To,2026-03-31". */
  private boolean isLikely() {
    return CsvHeader.isComplete(headings)
        || headings.stream().noneMatch(cell -> cell.matches("(?s)\\d.*"));
  }

  private static List<String> firstRow(String head, int offset, char separator) throws IOException {
    StringReader in = new StringReader(head);
    in.skip(offset);
    try (CsvRows rows = new CsvRows(in, separator, 1)) {
      List<String> cells = rows.next();
      return cells == null || rows.line() > 1 ? List.of() : cells;
    } catch (IllegalArgumentException notWithThisSeparator) {
      return List.of();
    }
  }
}
