package dev.sediment.schemas.codec;

import dev.sediment.storage.model.Limits;
import java.io.CharConversionException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stream into its top-level JSON values, and a top-level array into its items. It only
 * finds where each value ends; the caller parses them.
 */
public final class JsonFile implements Closeable {
  private static final int END = -1;

  private enum Place {
    OUTSIDE_ARRAY,
    BEFORE_FIRST_ITEM,
    AFTER_ITEM
  }

  private final InputStream raw;
  private final String name;
  private final byte[] buffer = new byte[1 << 16];
  private @Nullable InputStream text;
  private int position;
  private int limit;
  private int previous;
  private long line = 1;
  private long valueLine = 1;
  private Place place = Place.OUTSIDE_ARRAY;
  private byte[] value = new byte[1024];
  private int size;
  private long arrayLine;
  private boolean unclosed;
  private boolean broken;

  /** For each level of the current value, whether it is an object. */
  private final BitSet objects = new BitSet();

  /** Reads the stream, which errors call by this name. */
  public JsonFile(InputStream raw, String name) {
    this.raw = raw;
    this.name = name;
  }

  /** Returns the next value in UTF-8, or null after the last. */
  public byte @Nullable [] next() throws IOException {
    try {
      if (broken) {
        broken = false;
        skipBroken();
      }
      return seekValue() ? readValue() : null;
    } catch (CharConversionException e) {
      valueLine = line;
      throw new IllegalArgumentException(Messages.of(e), e);
    } catch (ZipException | EOFException e) {
      valueLine = line;
      throw new IllegalArgumentException("the gzip data is damaged or cut short", e);
    } catch (IOException e) {
      throw new IOException(name + ": " + Messages.of(e), e);
    }
  }

  /** Returns the line on which the latest value began. */
  public long line() {
    return valueLine;
  }

  /** Puts file and line before a problem with the latest value. */
  public String describe(RuntimeException problem) {
    String start = name + ", line " + valueLine + ": ";
    if (!(problem instanceof SyntaxException syntax)) {
      return start + Messages.of(problem);
    }
    return syntax.linesBefore() == 0
        ? start + syntax.reason()
        : start + syntax.reason() + " (noticed on line " + (valueLine + syntax.linesBefore()) + ")";
  }

  /**
   * Hears that the latest value is not JSON. What is left of it is then skipped, so that one fault
   * is not taken for several.
   */
  public void skipRest() {
    broken = true;
  }

  @Override
  public void close() throws IOException {
    try (raw) {
      if (text != null) {
        text.close();
      }
    }
  }

  private boolean seekValue() throws IOException {
    while (true) {
      int c = skipBlanks();
      if (place == Place.OUTSIDE_ARRAY) {
        if (c != '[') {
          return c != END;
        }
        place = Place.BEFORE_FIRST_ITEM;
        arrayLine = line;
      } else if (c == ']') {
        place = Place.OUTSIDE_ARRAY;
      } else if (c == END) {
        throw new IllegalArgumentException("not valid JSON: the array is never closed");
      } else if (place == Place.BEFORE_FIRST_ITEM) {
        place = Place.AFTER_ITEM;
        return true;
      } else if (c == ',') {
        take();
        skipBlanks();
        return true;
      } else {
        throw new IllegalArgumentException("not valid JSON: expected a comma or ] in the array");
      }
      take();
    }
  }

  /** Skips byte-order marks too, which files that were joined have in the middle. */
  private int skipBlanks() throws IOException {
    while (true) {
      valueLine = line;
      int c = peek();
      if (c != 0xEF && !isBlank(c)) {
        return c;
      } else if (take() == 0xEF && (take() != 0xBB || take() != 0xBF)) {
        throw new IllegalArgumentException("not valid JSON: expected an object");
      }
    }
  }

  /** Skips the rest of the line and, of a pretty-printed object, its further lines. */
  private void skipBroken() throws IOException {
    if (place != Place.OUTSIDE_ARRAY && (value[0] == '{' || arrayLine != valueLine)) {
      return; // The commas of the array tell where its items begin.
    }
    place = Place.OUTSIDE_ARRAY; // A line such as "[INFO] started" opens no array.
    boolean pretty = unclosed && size > 1 && isBlank(value[1]);
    while (peek() != END && (!isAtLineStart() || (pretty && peek() != '{'))) {
      take();
    }
  }

  /** Stops early at what cannot be JSON, so that one broken line does not swallow the file. */
  private byte[] readValue() throws IOException {
    size = 0;
    int depth = 0;
    int last = ',';
    for (int c; (c = peek()) != END; ) {
      boolean opens = c == '{' || c == '[';
      boolean misplaced =
          opens && last != ':' && last != '[' && (last != ',' || objects.get(depth));
      if (misplaced && isAtLineStart()) {
        break; // This is the next value, and the one before it was cut short.
      }
      append(take());
      if (misplaced || (c == '"' && !readString())) {
        break;
      } else if (opens) {
        objects.set(++depth, c == '{');
      } else if ((c == '}' || c == ']') && --depth <= 0) {
        break;
      } else if (depth == 0 && (isBlank(peek()) || peek() == ',' || peek() == ']')) {
        break;
      }
      last = isBlank(c) ? last : c;
    }
    unclosed = depth > 0;
    return Arrays.copyOf(value, size);
  }

  private boolean isAtLineStart() {
    return previous == '\n' || previous == '\r';
  }

  /** Returns whether the string was closed on its line. */
  private boolean readString() throws IOException {
    boolean escaped = false;
    for (int c; (c = take()) != END && c != '\n' && c != '\r'; ) {
      append(c);
      if (c == '"' && !escaped) {
        return true;
      }
      escaped = c == '\\' && !escaped;
    }
    return false;
  }

  private void append(int c) {
    if (size == value.length) {
      Utf8.checkRecordSize(size + 1L);
      value = Arrays.copyOf(value, Math.min(2 * size, Limits.RECORD_BYTES));
    }
    value[size++] = (byte) c;
  }

  private int take() throws IOException {
    int c = peek();
    if (c != END) {
      position++;
      if (c == '\r' || (c == '\n' && previous != '\r')) {
        line++;
      }
      previous = c;
    }
    return c;
  }

  private int peek() throws IOException {
    if (position == limit) {
      if (text == null) {
        text = TextInput.open(raw);
      }
      position = 0;
      limit = text.read(buffer);
    }
    return limit < 0 ? END : buffer[position] & 0xFF;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
  }
}
