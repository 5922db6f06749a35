package dev.sediment.query.cypher.internal.function;

import static dev.sediment.query.cypher.internal.value.StaticType.ANY;
import static dev.sediment.query.cypher.internal.value.StaticType.BOOLEAN;
import static dev.sediment.query.cypher.internal.value.StaticType.DURATION;
import static dev.sediment.query.cypher.internal.value.StaticType.FLOAT;
import static dev.sediment.query.cypher.internal.value.StaticType.INSTANT;
import static dev.sediment.query.cypher.internal.value.StaticType.INTEGER;
import static dev.sediment.query.cypher.internal.value.StaticType.LIST;
import static dev.sediment.query.cypher.internal.value.StaticType.NUMBER;
import static dev.sediment.query.cypher.internal.value.StaticType.STRING;

import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.StaticType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code toInteger} and the other conversions, each with its {@code OrNull} and {@code List}
 * variants.
 */
final class ConversionFunctions {
  /** What has a text of its own. */
  static final StaticType PRINTABLE = NUMBER.or(STRING).or(BOOLEAN).or(INSTANT).or(DURATION);

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?+(?:(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+|Infinity|NaN)");

  private static final int LONGEST_EXACT_TEXT = 1000;

  static final List<Builtin> ALL =
      Stream.of(
              forms("toString", STRING, PRINTABLE, ConversionFunctions::toText),
              forms(
                  "toInteger",
                  INTEGER,
                  NUMBER.or(STRING).or(BOOLEAN),
                  ConversionFunctions::toInteger),
              forms("toFloat", FLOAT, NUMBER.or(STRING), ConversionFunctions::toFloat),
              forms(
                  "toBoolean",
                  BOOLEAN,
                  BOOLEAN.or(STRING).or(INTEGER),
                  ConversionFunctions::toBoolean))
          .flatMap(List::stream)
          .toList();

  private ConversionFunctions() {}

  /** Spells a {@link #PRINTABLE} value. A time has its seconds even if they are 0, as in Neo4j. */
  static String toText(Object value) {
    if (value instanceof ZonedDateTime time) {
      return DateTimeFormatter.ISO_ZONED_DATE_TIME.format(time);
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    } else if (value instanceof OffsetTime time) {
      return DateTimeFormatter.ISO_OFFSET_TIME.format(time);
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return value.toString();
  }

  private static List<Builtin> forms(
      String name,
      StaticType result,
      StaticType takes,
      Function<Object, @Nullable Object> convert) {
    UnaryOperator<@Nullable Object> orNull =
        value -> {
          try {
            return value != null && takes.includes(value) ? convert.apply(value) : null;
          } catch (ArithmeticException outOfRange) {
            return null;
          }
        };
    return List.of(
        Builtin.of(name, result, List.of(takes), call -> convert.apply(call.value(0))),
        Builtin.of(name + "OrNull", result, List.of(ANY), call -> orNull.apply(call.get(0))),
        Builtin.of(
            name + "List",
            result.list(),
            List.of(LIST),
            call -> {
              ListValue.Builder converted = new ListValue.Builder(call.account());
              call.list(0).forEach(item -> converted.add(orNull.apply(item)));
              return converted.build();
            }));
  }

  private static @Nullable Object toInteger(Object value) {
    if (value instanceof Boolean truth) {
      return truth ? 1L : 0L;
    } else if (value instanceof Double number) {
      return number.isNaN()
          ? null
          : new BigDecimal(Math.max(-0x1p64, Math.min(0x1p64, number)))
              .toBigInteger()
              .longValueExact();
    } else if (value instanceof String text) {
      try {
        return Long.parseLong(text.strip());
      } catch (NumberFormatException notWhole) {
        return wholePart(text.strip());
      }
    }
    return value;
  }

  /** Truncates the decimal itself: the nearest float may have another whole part. */
  private static @Nullable Object wholePart(String text) {
    if (!(toFloat(text) instanceof Double rounded)) {
      return null;
    }
    // BigDecimal takes very long over a huge exponent or millions of digits.
    boolean cheap =
        Math.abs(rounded) >= 1 && Double.isFinite(rounded) && text.length() <= LONGEST_EXACT_TEXT;
    return cheap ? new BigDecimal(text).toBigInteger().longValueExact() : toInteger(rounded);
  }

  private static @Nullable Object toFloat(Object value) {
    if (value instanceof String text) {
      return DECIMAL.matcher(text.strip()).matches() ? Double.valueOf(text.strip()) : null;
    }
    return ((Number) value).doubleValue();
  }

  private static @Nullable Object toBoolean(Object value) {
    if (value instanceof String text) {
      return text.strip().equalsIgnoreCase("true")
          ? Boolean.TRUE
          : text.strip().equalsIgnoreCase("false") ? Boolean.FALSE : null;
    }
    return value instanceof Long number ? (Object) (number != 0) : value;
  }
}
