package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.sediment.storage.model.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * Configures Jackson to accept only JSON that a store can read back, and rewrites its errors for
 * users.
 */
public final class JsonSyntax {
  /**
   * Bounds recursion. Properties have a lower limit of their own, but envelopes add levels, and a
   * Connect schema takes two for each one that it describes.
   */
  public static final int MAX_DEPTH = 2 * Limits.NESTING + 16;

  /** A factory remembers thousands of field names, so it must not see long ones. */
  private static final int SHARED_FACTORY_BYTES = 8192;

  /** An exponent of fewer digits cannot overflow the scale of a {@link BigDecimal}. */
  private static final int LONG_EXPONENT = 10;

  private static final Pattern JACKSON_DETAIL =
      Pattern.compile("(?s)( \\((for|start marker) |: enable `| \\(not recognized as one).*");

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
          .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private JsonSyntax() {}

  /** Returns a generator of compact UTF-8. */
  public static JsonGenerator generator(OutputStream out) throws IOException {
    return FACTORY.createGenerator(out);
  }

  /** Returns the error for objects and arrays that go too deep. */
  public static IllegalArgumentException tooDeep() {
    return new IllegalArgumentException(
        "the nesting is over the limit of " + Limits.NESTING + " levels");
  }

  /** Returns a parser that stands on the first token. */
  static JsonParser parser(byte[] utf8) throws IOException {
    JsonParser parser =
        (utf8.length <= SHARED_FACTORY_BYTES ? FACTORY : FACTORY.copy()).createParser(utf8);
    if (parser.nextToken() == null) {
      throw new IllegalArgumentException("not valid JSON: the value is empty");
    }
    return parser;
  }

  /** Refuses what is not one JSON value, without building it. */
  static void check(byte[] utf8) {
    try (JsonParser parser = parser(utf8)) {
      do {
        if (parser.currentToken() == JsonToken.VALUE_NUMBER_FLOAT) {
          checkExponent(parser);
        }
      } while (!parser.getParsingContext().inRoot() && parser.nextToken() != null);
      parser.finishToken();
      expectEnd(parser, utf8);
    } catch (IOException e) {
      throw explain(e, utf8);
    }
  }

  /** Decodes a well-formed string, given with its quotes. */
  static String unescape(byte[] utf8) {
    try (JsonParser parser = parser(utf8)) {
      return parser.getText();
    } catch (IOException e) {
      throw explain(e, utf8);
    }
  }

  static void expectEnd(JsonParser parser, byte[] utf8) throws IOException {
    if (parser.nextToken() != null) {
      String reason = "not valid JSON: more follows the first value";
      throw new SyntaxException(
          reason + "; put several events in an array",
          reason,
          utf8,
          parser.currentTokenLocation().getByteOffset());
    }
  }

  /** Refuses a number like 1e9999999999, which is JSON but which no query could read. */
  static void checkExponent(JsonParser parser) throws IOException {
    char[] text = parser.getTextCharacters();
    int start = parser.getTextOffset();
    for (int i = start + parser.getTextLength() - 1 - LONG_EXPONENT; i > start; i--) {
      if (text[i] == 'e' || text[i] == 'E') {
        String number = parser.getText();
        try {
          parser.getDecimalValue();
        } catch (NumberFormatException | JsonProcessingException e) {
          throw new IllegalArgumentException(
              "the exponent of " + Messages.quote(number) + " is out of range", e);
        }
        return;
      }
    }
  }

  static IllegalArgumentException explain(IOException problem, byte[] utf8) {
    if (problem instanceof StreamConstraintsException) {
      return tooDeep();
    } else if (problem instanceof JsonEOFException) {
      return new SyntaxException(
          "not valid JSON: it ends in the middle of a value", utf8, lastBefore(utf8, utf8.length));
    } else if (problem instanceof JsonProcessingException json && json.getLocation() != null) {
      int offset = (int) Math.min(json.getLocation().getByteOffset(), utf8.length);
      String cause =
          Messages.printable(JACKSON_DETAIL.matcher(json.getOriginalMessage()).replaceFirst(""));
      int comma = lastBefore(utf8, offset);
      if (comma >= 0 && utf8[comma] == ',' && offset < utf8.length && isClosing(utf8[offset])) {
        cause = "a trailing comma before " + (char) utf8[offset];
        offset = comma;
      }
      return new SyntaxException(
          "not valid JSON near byte " + offset + ": " + cause,
          "not valid JSON: " + cause,
          utf8,
          offset);
    }
    return new IllegalArgumentException("not valid JSON: " + Messages.of(problem));
  }

  private static boolean isClosing(byte b) {
    return b == '}' || b == ']';
  }

  /** Returns the place of the last byte before an offset that is not blank, or -1. */
  private static int lastBefore(byte[] utf8, int offset) {
    int i = offset - 1;
    while (i >= 0 && Character.isWhitespace(utf8[i])) {
      i--;
    }
    return i;
  }
}
