package dev.sediment.connect.expression;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Parses ISO 8601 text, which is how expressions see a record's dates and timestamps. */
final class Timestamps {
  private static final int COST = 40;
  private static final int LONGEST = 64;
  private static final DateTimeFormatter FORMAT =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .appendOffsetId()
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private Timestamps() {}

  /** Returns null for other text. Without an offset it is in UTC, and a date is its midnight. */
  static @Nullable Instant tryParse(String text, RecordScope scope) {
    scope.charge(COST);
    if (text.length() > LONGEST) {
      return null;
    }
    try {
      TemporalAccessor parts = FORMAT.parse(text.replace(' ', 'T'));
      LocalTime time = parts.query(TemporalQueries.localTime());
      ZoneOffset offset = parts.query(TemporalQueries.offset());
      return LocalDate.from(parts)
          .atTime(Objects.requireNonNullElse(time, LocalTime.MIDNIGHT))
          .toInstant(Objects.requireNonNullElse(offset, ZoneOffset.UTC));
    } catch (DateTimeException otherText) {
      scope.charge(10 * COST);
      return null;
    }
  }

  /** Reads text as a timestamp, and leaves any other operand as it is. */
  static Object from(Object operand, RecordScope scope) {
    Object instant = operand instanceof String text ? tryParse(text, scope) : operand;
    if (instant == null) {
      throw new EvaluationFailure(Operands.describe(operand) + " is not an ISO 8601 timestamp");
    }
    return instant;
  }
}
