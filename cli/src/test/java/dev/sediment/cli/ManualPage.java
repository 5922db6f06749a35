package dev.sediment.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The code blocks, tables and inline code of one page in {@code docs}. */
final class ManualPage {
  static final Path ROOT = Path.of(System.getProperty("sediment.root"));

  private static final Pattern BLOCK = Pattern.compile("(?sm)^ *```(\\w+)\n(.*?)^ *```$");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final Pattern CODE = Pattern.compile("(`+)(.+?)\\1(?!`)");

  /** A fenced code block, with the heading of its section. */
  record Block(String heading, String language, String text) {}

  /**
   * A table row that shows an example and its result.
   *
   * @param sample the last JSON block above the table
   * @param error whether the result is marked as an error
   */
  record Row(String sample, String example, String result, boolean error) {
    @Override
    public String toString() {
      return example;
    }
  }

  private final String text;

  ManualPage(String name) {
    try {
      text = Files.readString(ROOT.resolve("docs").resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String text() {
    return text;
  }

  List<Block> blocks() {
    return BLOCK
        .matcher(text)
        .results()
        .map(block -> new Block(lastAbove(HEADING, block), block.group(1), block.group(2)))
        .toList();
  }

  List<Block> blocks(String language) {
    return blocks().stream().filter(block -> block.language().equals(language)).toList();
  }

  /** Returns the rows of all tables whose first two columns are {@code column} and "result". */
  List<Row> rows(String column) {
    Pattern table = Pattern.compile("(?m)^\\| " + column + " \\| result \\|.*\n.*\n((?:\\|.*\n)+)");
    List<Row> rows = new ArrayList<>();
    for (MatchResult found : table.matcher(text).results().toList()) {
      String sample = lastAbove(Pattern.compile("(?s)```json\n(.*?)```"), found);
      for (String line : found.group(1).lines().toList()) {
        List<String> code = code(line);
        rows.add(new Row(sample, code.get(0), code.get(1), line.contains("| Error: ")));
      }
    }
    return rows;
  }

  /** Returns the code in backticks that is outside the blocks. */
  List<String> inlineCode() {
    return code(BLOCK.matcher(text).replaceAll(""));
  }

  private static List<String> code(String markdown) {
    return CODE.matcher(markdown).results().map(code -> code.group(2)).toList();
  }

  private String lastAbove(Pattern pattern, MatchResult place) {
    return pattern
        .matcher(text.substring(0, place.start()))
        .results()
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .group(1);
  }
}
