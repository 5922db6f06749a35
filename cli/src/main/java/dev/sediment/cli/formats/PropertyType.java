package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.Messages;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a property's text stands for. A number keeps every digit, whatever width is declared. */
enum PropertyType {
  TEXT("text"),
  INTEGER("an integer"),
  DECIMAL("a number"),
  /** A decimal that may have a comma for its point. */
  COMMA_DECIMAL("a number"),
  BOOLEAN("true or false");

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\+|(-))?(?=\\.?\\d)0*+(\\d*+)(?:(\\.\\d++)|\\.)?([eE][+-]?\\d{1,8})?");
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d++");

  private final String expected;

  PropertyType(String expected) {
    this.expected = expected;
  }

  /** Returns the type that Neo4j, Neptune or GraphML calls by this name. */
  static Optional<PropertyType> named(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "byte", "short", "int", "integer", "long" -> INTEGER;
          case "float", "double" -> DECIMAL;
          case "bool", "boolean" -> BOOLEAN;
          case "string", "char", "point", "duration" -> TEXT;
          case "date", "time", "datetime", "localtime", "localdatetime" -> TEXT;
          default -> null;
        });
  }

  /** Reads true and false in any letter case, and as Excel writes them in Western languages. */
  static @Nullable Boolean truth(String text) {
    return switch (text) {
      case "WAHR", "VRAI", "VERDADERO", "VERDADEIRO", "VERO", "WAAR" -> true;
      case "FALSCH", "FAUX", "FALSO", "ONWAAR" -> false;
      default ->
          (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))
              ? Boolean.valueOf(text)
              : null;
    };
  }

  /** Returns the plain value of a property's text, or throws if it is not of this type. */
  Object read(String property, String text) {
    String bare = text.strip();
    Object value =
        switch (this) {
          case TEXT -> text;
          case INTEGER -> WHOLE.matcher(bare).matches() ? decimal(bare) : null;
          case DECIMAL -> decimal(bare);
          case COMMA_DECIMAL -> decimal(bare.replace(',', '.'));
          case BOOLEAN -> truth(bare.equals("1") ? "true" : bare.equals("0") ? "false" : bare);
        };
    if (value == null) {
      throw new IllegalArgumentException(
          "%s must be %s, but it is %s"
              .formatted(Messages.quote(property), expected, Messages.quote(text)));
    }
    return value;
  }

  /** What JSON has no number for becomes text, as it does in a record with a schema. */
  private static @Nullable Object decimal(String text) {
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      return new JsonNumber(
          part(number, 1, "") + part(number, 2, "0") + part(number, 3, "") + part(number, 4, ""));
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> "NaN";
      case "inf", "+inf", "infinity", "+infinity" -> "Infinity";
      case "-inf", "-infinity" -> "-Infinity";
      default -> null;
    };
  }

  private static String part(Matcher number, int group, String ifEmpty) {
    String part = number.group(group);
    return part == null || part.isEmpty() ? ifEmpty : part;
  }
}
