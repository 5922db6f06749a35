package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sediment.cli.formats.CsvHeader.Column;
import dev.sediment.cli.formats.CsvHeader.Dialect;
import dev.sediment.cli.formats.Heading.Role;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/** A table with an event in each row. Opening it finds its encoding, its header and its types. */
final class CsvFile implements GraphFile {
  /** Every complete header has such a cell, and few other rows do. */
  private static final Pattern TYPE_HEADING = Pattern.compile("(?i)[:~]?(?:type|label)");

  /** How a zip archive, such as an .xlsx file, and an .xls file begin. */
  private static final Pattern WORKBOOK = Pattern.compile("PK\\x03\\x04|\\xD0\\xCF\\x11\\xE0");

  private final TextFile file;
  private final Charset charset;
  private final CsvStart start;
  private final CsvHeader header;
  private final CsvEvents events;

  private interface RowAction {
    void accept(List<String> cells, long line) throws IOException;
  }

  CsvFile(TextFile file) throws IOException {
    this.file = file;
    if (WORKBOOK.matcher(file.head(ISO_8859_1, 4)).matches()) {
      throw file.error(
          1, "this is a workbook or a zip archive; save the sheet as CSV, or unpack it");
    }
    charset = file.guessCharset();
    start = CsvStart.find(file.head(charset, CsvStart.SEARCHED_CHARS), file);
    header = new CsvHeader(start.headings());
    try {
      header.check();
    } catch (IllegalArgumentException e) {
      throw file.error(start.line(), e);
    }
    events = new CsvEvents(header, types(survey()), file);
  }

  @Override
  public long read(Sink sink) throws IOException {
    boolean mayRepeat = header.has(Role.OP);
    try (ParallelEdges parallel = new ParallelEdges(file);
        Occurrences identities = new Occurrences()) {
      return forEachRow(
          (cells, line) -> {
            Change change = events.change(cells, line);
            if (header.dialect() != Dialect.EVENTS) {
              change = parallel.keepApart(change, line);
            }
            if (!mayRepeat) {
              noteRepeat(change, identities, line);
            }
            sink.accept(change, line);
          });
    }
  }

  @Override
  public List<String> notes() {
    return file.notes();
  }

  private void noteRepeat(Change change, Occurrences identities, long line) throws IOException {
    if (change instanceof Change.UpsertEntity upsert) {
      if (identities.add("entity " + upsert.entity().id()) > 1) {
        file.note(line, "an entity with the id of an earlier row replaces that one");
      }
    } else if (change instanceof Change.UpsertRelationship upsert
        && identities.add("relationship " + upsert.relationship().id()) > 1) {
      file.note(
          line,
          "a relationship with the id, or the ends and type, of an earlier row replaces"
              + " that one; to keep both, give each its own \"id\"");
    }
  }

  private List<ColumnSurvey> survey() throws IOException {
    List<Column> columns = header.columns();
    List<ColumnSurvey> surveys = Stream.generate(ColumnSurvey::new).limit(columns.size()).toList();
    forEachRow(
        (cells, line) -> {
          for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i).strip();
            if (!cell.isEmpty()) {
              requireHeading(i, cell, line);
              surveys.get(i).add(cell, line);
            }
          }
          if (cells.size() != columns.size()) {
            file.note(
                line,
                cells.size() < columns.size()
                    ? "a row has fewer cells than the header; the missing ones count as empty"
                    : "a row has more cells than the header; the extra ones are empty");
          }
        });
    return surveys;
  }

  /** Only the first column may lack one: pandas and R write their row numbers there. */
  private void requireHeading(int index, String cell, long line) {
    if (index < start.headings().size() && !start.headings().get(index).isBlank()) {
      return;
    } else if (index > 0) {
      throw new IllegalArgumentException(
          "the header names no column %d, but this row has %s there; name the column, or quote a cell that holds the separator"
              .formatted(index + 1, Messages.quote(cell)));
    }
    file.note(line, "the first column has no name, so it is left out");
  }

  private List<PropertyType> types(List<ColumnSurvey> surveys) {
    char separator = start.separator();
    boolean decimalComma = false;
    for (int i = 0; i < surveys.size(); i++) {
      Column column = header.columns().get(i);
      decimalComma |=
          separator != ','
              && column.role() == Role.PROPERTY
              && column.heading().type() != PropertyType.TEXT
              && surveys.get(i).showsDecimalComma();
    }
    List<PropertyType> types = new ArrayList<>();
    for (int i = 0; i < surveys.size(); i++) {
      Column column = header.columns().get(i);
      PropertyType declared = column.heading().type();
      if (declared == PropertyType.DECIMAL && (decimalComma || separator == ';')) {
        types.add(PropertyType.COMMA_DECIMAL);
      } else if (declared != null) {
        types.add(declared);
      } else if (column.role() == Role.PROPERTY && !column.name().isEmpty()) {
        types.add(surveys.get(i).type(column.name(), separator, decimalComma, file));
      } else {
        types.add(PropertyType.TEXT);
      }
    }
    return types;
  }

  /** Returns the number of rows. What the action refuses gets the row's line. */
  private long forEachRow(RowAction action) throws IOException {
    try (Reader in = file.open(charset)) {
      IOUtils.skipFully(in, start.offset());
      CsvRows rows = new CsvRows(in, start.separator(), start.line());
      try (rows) {
        long count = 0;
        for (List<String> cells; (cells = rows.next()) != null; ) {
          if (!isHeader(cells)) {
            action.accept(cells, rows.line());
            count++;
          }
        }
        return count;
      } catch (IllegalArgumentException e) {
        throw file.error(rows.line(), e);
      }
    }
  }

  /** Files that were joined have their header more than once. */
  private boolean isHeader(List<String> cells) {
    if (cells.size() == start.headings().size()
        && withoutMark(cells.get(0)).equals(start.headings().get(0))
        && cells.subList(1, cells.size()).equals(start.headings().subList(1, cells.size()))) {
      return true;
    }
    for (String cell : cells) {
      if (cell.length() <= ":LABEL".length()
          && TYPE_HEADING.matcher(cell).matches()
          && CsvHeader.isComplete(cells)) {
        throw new IllegalArgumentException(
            "this is the header of a second table; put each table in a file of its own");
      }
    }
    return false;
  }

  private static String withoutMark(String cell) {
    return cell.startsWith("\uFEFF") ? cell.substring(1) : cell;
  }
}
