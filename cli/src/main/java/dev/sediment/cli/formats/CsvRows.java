package dev.sediment.cli.formats;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of CSV that are not blank, and their lines. Blanks around a cell are dropped. */
final class CsvRows implements Closeable {
  private final RationedReader text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final long firstLine;
  private long line;

  /** Reads text that begins on this line of its file. */
  CsvRows(Reader in, char separator, long firstLine) throws IOException {
    this.firstLine = firstLine;
    text = new RationedReader(in);
    parser =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(text);
    records = parser.iterator();
  }

  /**
   * Returns the next row, or null after the last.
   *
   * @throws IllegalArgumentException if its quotes are wrong
   */
  @Nullable List<String> next() throws IOException {
    try {
      while (true) {
        text.renew();
        line = firstLine + parser.getCurrentLineNumber();
        if (!records.hasNext()) {
          return null;
        }
        List<String> cells = List.of(records.next().values());
        if (!cells.stream().allMatch(String::isBlank)) {
          return cells;
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw new IllegalArgumentException(
            "a quoted cell is never closed, or has text after its closing quote; write a quote"
                + " inside a quoted cell twice",
            e);
      }
      throw e;
    }
  }

  /** Returns the line on which the latest row began. */
  long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
