package dev.sediment.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.model.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Walks JSON in well-formed UTF-8 and checks its grammar, allocating nothing. It leaves escapes,
 * extreme numbers and the wording of syntax errors to Jackson. CONTRIBUTING.md says why Jackson
 * does not do all of it.
 */
final class JsonScanner {
  /** Recognises names in bytes that have no escape. */
  interface Names {
    /** Returns the name that the bytes spell. Null says nothing: the caller decodes them. */
    @Nullable String find(byte[] bytes, int start, int end);
  }

  private static final long ONES = 0x0101010101010101L;

  /** An exponent of fewer digits cannot overflow the scale of a decimal. */
  private static final int LONG_EXPONENT = 9;

  private static final int LONG_DIGITS = 18;

  private final byte[] json;
  private int at;
  private boolean checkedByJackson;

  JsonScanner(byte[] json) {
    this.json = json;
  }

  /** Skips blanks, and returns the next byte without taking it; 0 at the end. */
  int peek() {
    int c = current();
    while (c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t')) {
      at++;
      c = current();
    }
    return c;
  }

  /** Takes the bracket that opens an object or array, and returns whether that has an item. */
  boolean open(char closing) {
    at++;
    return !take(closing);
  }

  /** Takes what follows an item, and returns whether another comes. */
  boolean more(char closing) {
    if (take(',')) {
      return true;
    }
    require(take(closing));
    return false;
  }

  /** Reads a member's name and its colon. One of the known names costs no new string. */
  String name(Names known) {
    peek();
    int start = at;
    boolean escaped = skipName();
    String name = escaped ? null : known.find(json, start + 1, at - 1);
    name = name != null ? name : string(start, escaped);
    require(take(':'));
    return name;
  }

  /** Reads a scalar as a plain value. It skips an object or array, and returns an empty one. */
  @Nullable Object shallow() {
    int first = peek();
    int start = at;
    if (first == '"') {
      return string(start, skipString());
    }
    skipValue(1);
    return switch (first) {
      case '{' -> Map.of();
      case '[' -> List.of();
      case 't', 'f' -> first == 't';
      case 'n' -> null;
      default -> new JsonNumber(new String(json, start, at - start, UTF_8));
    };
  }

  /**
   * As {@link #shallow}, but an integer is a Long if it fits, which is far smaller than its text. A
   * negative one is not, since it would pass for an unsigned content hash.
   */
  @Nullable Object scalar() {
    int first = peek();
    if (first < '0' || first > '9') {
      return shallow();
    }
    int start = at;
    skipNumber();
    long value = 0;
    for (int i = start; i < at; i++) {
      if (json[i] < '0' || json[i] > '9' || i - start == LONG_DIGITS) {
        return new JsonNumber(new String(json, start, at - start, UTF_8));
      }
      value = 10 * value + json[i] - '0';
    }
    return value;
  }

  /** Checks the next value, and returns a copy of its bytes. */
  byte[] verbatim() {
    peek();
    int start = at;
    skipValue(1);
    return Arrays.copyOfRange(json, start, at);
  }

  void expectEnd() {
    peek();
    require(at == json.length);
  }

  private void skipValue(int level) {
    int first = peek();
    if (first == '"') {
      skipString();
    } else if (first == '{' || first == '[') {
      skipItems(first == '{' ? '}' : ']', level);
    } else if (first >= 'f') {
      String word = first == 't' ? "true" : first == 'f' ? "false" : "null";
      for (int i = 0; i < word.length(); i++, at++) {
        require(current() == word.charAt(i));
      }
    } else {
      skipNumber();
    }
  }

  private void skipItems(char closing, int level) {
    if (level > Limits.NESTING) {
      throw JsonSyntax.tooDeep();
    }
    for (boolean item = open(closing); item; item = more(closing)) {
      if (closing == '}') {
        skipName();
        require(take(':'));
      }
      skipValue(level + 1);
    }
  }

  private void skipNumber() {
    at += current() == '-' ? 1 : 0;
    boolean leadingZero = current() == '0';
    require(skipDigits() == 1 || !leadingZero);
    if (current() == '.') {
      at++;
      skipDigits();
    }
    if (current() == 'e' || current() == 'E') {
      at++;
      at += current() == '-' || current() == '+' ? 1 : 0;
      if (skipDigits() >= LONG_EXPONENT) {
        askJackson();
      }
    }
  }

  private int skipDigits() {
    int start = at;
    while (current() >= '0' && current() <= '9') {
      at++;
    }
    require(at > start);
    return at - start;
  }

  private boolean skipName() {
    require(peek() == '"');
    boolean escaped = skipString();
    if (escaped) {
      askJackson(); // It refuses half of a surrogate pair in a name.
    }
    return escaped;
  }

  /** Goes from an opening quote past the closing one, and returns whether there was an escape. */
  private boolean skipString() {
    boolean escaped = false;
    for (at = endOfPlainText(at + 1); current() != '"'; at = endOfPlainText(at + 1)) {
      require(current() == '\\');
      escaped = true;
      at++;
      require("\"\\/bfnrtu".indexOf(current()) >= 0);
      for (int digits = current() == 'u' ? 4 : 0; digits > 0; digits--) {
        at++;
        require(Character.digit(current(), 16) >= 0);
      }
    }
    at++;
    return escaped;
  }

  /** Finds the next quote, backslash or control character, eight bytes at a time. */
  private int endOfPlainText(int from) {
    int i = from;
    for (; i + Long.BYTES <= json.length; i += Long.BYTES) {
      long word = Utf8.word(json, i);
      // A subtraction sets the high bit of the first byte that is too small for it.
      long borrows =
          ((word ^ ('"' * ONES)) - ONES) | ((word ^ ('\\' * ONES)) - ONES) | (word - ' ' * ONES);
      long found = borrows & ~word & Utf8.HIGH_BITS;
      if (found != 0) {
        return i + Long.numberOfTrailingZeros(found) / Byte.SIZE;
      }
    }
    while (i < json.length && json[i] != '"' && json[i] != '\\' && (json[i] & 0xFF) >= ' ') {
      i++;
    }
    return i;
  }

  /** Decodes the string that was just skipped. */
  private String string(int start, boolean escaped) {
    return escaped
        ? JsonSyntax.unescape(Arrays.copyOfRange(json, start, at))
        : new String(json, start + 1, at - start - 2, UTF_8);
  }

  private int current() {
    return at < json.length ? json[at] & 0xFF : 0;
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean grammatical) {
    if (!grammatical) {
      askJackson();
      throw new IllegalStateException(
          "Bug: the JSON scanner rejects input that Jackson accepts, at byte " + at);
    }
  }

  private void askJackson() {
    if (!checkedByJackson) {
      JsonSyntax.check(json);
      checkedByJackson = true;
    }
  }
}
