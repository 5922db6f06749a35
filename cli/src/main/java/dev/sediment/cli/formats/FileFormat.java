package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.TextInput;
import java.io.BufferedInputStream;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.apache.commons.io.input.CloseShieldInputStream;

/** The formats in which a file can hold events. */
public enum FileFormat {
  JSON,
  CSV,
  GRAPHML;

  private static final Pattern JSON_NAME = Pattern.compile("(?i)\\.(jsonl?|ndjson)(\\.gz)?$");
  private static final Pattern CSV_NAME = Pattern.compile("(?i)\\.[ct]sv(\\.gz)?$");
  private static final int MAX_BLANKS = 1 << 16;

  /** Covers that many blanks in UTF-32, and what the decoders read ahead. */
  private static final int LOOK_AHEAD_BYTES = 1 << 20;

  /**
   * Tells the format from the first character that is not blank, and from the name where that
   * leaves a doubt. It leaves the stream where it was, and does not wait for more of a pipe.
   */
  public static FileFormat of(String name, BufferedInputStream in) throws IOException {
    int first = firstCharacter(in);
    if (first < 0 || first == '{') {
      return JSON;
    } else if (CSV_NAME.matcher(name).find()) {
      return CSV;
    } else if (first == '<') {
      return GRAPHML;
    }
    return first == '[' || JSON_NAME.matcher(name).find() ? JSON : CSV;
  }

  private static int firstCharacter(BufferedInputStream in) throws IOException {
    in.mark(LOOK_AHEAD_BYTES);
    try (InputStream text = TextInput.open(CloseShieldInputStream.wrap(in))) {
      for (int i = 0; i < MAX_BLANKS; i++) {
        int c = text.read();
        boolean ofByteOrderMark = c == 0xEF || c == 0xBB || c == 0xBF;
        if (!ofByteOrderMark && !Character.isWhitespace(c)) {
          return c;
        }
      }
      return -1;
    } catch (CharConversionException | ZipException | EOFException damaged) {
      return -1; // The reader of JSON meets the same fault, and reports it.
    } finally {
      in.reset();
    }
  }
}
