package dev.sediment.schemas.codec;

import dev.sediment.storage.model.Limits;
import java.io.CharConversionException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into its top-level JSON values, and a top-level array into its items. It only finds
 * where each ends: the caller parses them.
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

  /** Reads the stream, which errors call by this name. */
  public JsonFile(InputStream raw, String name) {
    this.raw = raw;
    this.name = name;
  }

  /** Returns the next value in UTF-8, or null after the last. */
  public byte @Nullable [] next() throws IOException {
    try {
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
    String message = name + ", line " + valueLine + ": " + Messages.of(problem);
    return problem instanceof SyntaxException syntax && syntax.linesBefore() > 0
        ? message + " (noticed on line " + (valueLine + syntax.linesBefore()) + ")"
        : message;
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

  /** Stops early at what cannot be JSON, so that one broken line does not swallow the file. */
  private byte[] readValue() throws IOException {
    size = 0;
    int depth = 0;
    int last = ',';
    for (int c; (c = take()) != END; ) {
      append(c);
      if (c == '"' && !readString()) {
        break;
      } else if (c == '{' || c == '[') {
        if (last != ',' && last != ':' && last != '[') {
          break;
        }
        depth++;
      } else if ((c == '}' || c == ']') && --depth <= 0) {
        break;
      } else if (depth == 0 && (isBlank(peek()) || peek() == ',' || peek() == ']')) {
        break;
      }
      last = isBlank(c) ? last : c;
    }
    return Arrays.copyOf(value, size);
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
