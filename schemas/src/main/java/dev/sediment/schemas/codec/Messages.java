package dev.sediment.schemas.codec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts users' text into messages so that it can neither flood a log nor forge a line in it. */
public final class Messages {
  private static final int QUOTE_CHARS = 80;
  private static final int MESSAGE_CHARS = 1000;

  private Messages() {}

  /** Returns the start of the text, in quotes. */
  public static String quote(String text) {
    return '"' + escape(text, QUOTE_CHARS) + '"';
  }

  /** Returns a message on one line of bounded length. */
  public static String printable(String message) {
    return escape(message, MESSAGE_CHARS);
  }

  /** Returns an exception's message or, failing that, its name. */
  public static String of(Throwable problem) {
    String message = problem.getMessage();
    return message != null ? message : problem.getClass().getSimpleName();
  }

  /** Names a plain value, to follow "but it is". */
  public static String describe(@Nullable Object value) {
    if (value instanceof String text) {
      return "the text " + quote(text);
    } else if (value instanceof Number || value instanceof JsonNumber) {
      return "the number " + escape(value.toString(), QUOTE_CHARS);
    } else if (value instanceof Map) {
      return "an object";
    }
    return value instanceof List ? "an array" : String.valueOf(value);
  }

  private static String escape(String text, int limit) {
    StringBuilder out = new StringBuilder();
    int i = 0;
    while (i < text.length() && out.length() < limit) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append(String.format("\\u%04X", c));
        default -> out.appendCodePoint(c);
      }
    }
    return i < text.length() ? out + "..." : out.toString();
  }
}
