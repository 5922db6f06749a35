package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.TextInput;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;

/** A text file that can be read many times, and the messages about its lines. */
final class TextFile {
  /** Stands for bytes that do not decode. Valid text has it only after a high surrogate. */
  private static final char UNDECODED = Character.MIN_LOW_SURROGATE;

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** Words of Western languages do not have this many accented letters in a row. */
  private static final int FOREIGN_RUN = 4;

  private final String name;
  private final GraphFile.Bytes bytes;
  private final Map<String, String> notes = new LinkedHashMap<>();

  /**
   * What decoding a whole file showed.
   *
   * @param badLine the first line that does not decode, or 0
   * @param longestRun the most characters in a row that decode and are not ASCII
   */
  private record Decoding(long badLine, int longestRun) {}

  TextFile(String name, GraphFile.Bytes bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  /** Opens the text. UTF-16 and UTF-32 show by their first bytes, and count as UTF-8 here. */
  Reader open(Charset charset) throws IOException {
    InputStream in = TextInput.open(bytes.open());
    return new InputStreamReader(
        in,
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODED)));
  }

  /** Returns the first characters. */
  String head(Charset charset, int length) throws IOException {
    char[] head = new char[length];
    try (Reader in = open(charset)) {
      return new String(head, 0, IOUtils.read(in, head));
    } catch (CharConversionException | ZipException | EOFException e) {
      requireValid(charset); // It finds the line.
      throw e;
    }
  }

  /** Returns UTF-8 if the whole file is that, or else what Excel calls CSV in Western locales. */
  Charset guessCharset() throws IOException {
    Decoding utf8 = decode(UTF_8);
    if (utf8.badLine() == 0) {
      return UTF_8;
    } else if (utf8.longestRun() == 0) {
      Decoding western = decode(WINDOWS_1252);
      if (western.badLine() == 0 && western.longestRun() < FOREIGN_RUN) {
        note(utf8.badLine(), "this is not UTF-8, so the file is read as Windows-1252");
        return WINDOWS_1252;
      }
    }
    throw error(utf8.badLine(), "not valid UTF-8; save the file as CSV in UTF-8");
  }

  /** Returns whether the whole file is valid in this encoding. */
  boolean isValid(Charset charset) throws IOException {
    return decode(charset).badLine() == 0;
  }

  void requireValid(Charset charset) throws IOException {
    long badLine = decode(charset).badLine();
    if (badLine > 0) {
      throw error(badLine, "not valid " + charset.name());
    }
  }

  BadEventException error(long line, String cause) {
    return new BadEventException(at(line, cause));
  }

  BadEventException error(long line, IllegalArgumentException cause) {
    return new BadEventException(at(line, Messages.of(cause)), cause);
  }

  /** Keeps a note, unless the same has been said of another line. */
  void note(long line, String text) {
    notes.computeIfAbsent(text, unused -> at(line, text));
  }

  List<String> notes() {
    return List.copyOf(notes.values());
  }

  private String at(long line, String text) {
    return name + ", line " + line + ": " + text;
  }

  private Decoding decode(Charset charset) throws IOException {
    long line = 1;
    long badLine = 0;
    int run = 0;
    int longestRun = 0;
    char previous = 0;
    char[] buffer = new char[1 << 13];
    try (Reader in = open(charset)) {
      for (int count; (count = in.read(buffer)) >= 0; ) {
        for (int i = 0; i < count; i++) {
          char c = buffer[i];
          if (c == UNDECODED && !Character.isHighSurrogate(previous)) {
            badLine = badLine == 0 ? line : badLine;
          } else if (c == '\r' || (c == '\n' && previous != '\r')) {
            line++;
          }
          run = c < 0x80 || c == UNDECODED ? 0 : run + 1;
          longestRun = Math.max(longestRun, run);
          previous = c;
        }
      }
    } catch (CharConversionException e) {
      throw error(line, Messages.of(e));
    } catch (ZipException | EOFException e) {
      throw error(line, "the gzip data is damaged or cut short");
    }
    return new Decoding(badLine, longestRun);
  }
}
