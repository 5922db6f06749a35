package dev.sediment.query.cypher.internal.temporal;

import dev.sediment.query.cypher.internal.value.MapValue;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.util.Locale;
import java.util.Map;

/** Makes, reads and truncates dates and times. The default zone is UTC. */
public final class Temporals {
  private static final Map<String, TemporalField> FIELDS =
      Map.ofEntries(
          Map.entry("year", ChronoField.YEAR),
          Map.entry("quarter", IsoFields.QUARTER_OF_YEAR),
          Map.entry("month", ChronoField.MONTH_OF_YEAR),
          Map.entry("week", IsoFields.WEEK_OF_WEEK_BASED_YEAR),
          Map.entry("weekyear", IsoFields.WEEK_BASED_YEAR),
          Map.entry("day", ChronoField.DAY_OF_MONTH),
          Map.entry("ordinalday", ChronoField.DAY_OF_YEAR),
          Map.entry("weekday", ChronoField.DAY_OF_WEEK),
          Map.entry("dayofweek", ChronoField.DAY_OF_WEEK),
          Map.entry("dayofquarter", IsoFields.DAY_OF_QUARTER),
          Map.entry("quarterday", IsoFields.DAY_OF_QUARTER),
          Map.entry("hour", ChronoField.HOUR_OF_DAY),
          Map.entry("minute", ChronoField.MINUTE_OF_HOUR),
          Map.entry("second", ChronoField.SECOND_OF_MINUTE),
          Map.entry("millisecond", ChronoField.MILLI_OF_SECOND),
          Map.entry("microsecond", ChronoField.MICRO_OF_SECOND),
          Map.entry("nanosecond", ChronoField.NANO_OF_SECOND),
          Map.entry("offsetseconds", ChronoField.OFFSET_SECONDS),
          Map.entry("epochseconds", ChronoField.INSTANT_SECONDS));

  private static final Map<String, ChronoUnit> TIME_UNITS =
      Map.of(
          "day",
          ChronoUnit.DAYS,
          "hour",
          ChronoUnit.HOURS,
          "minute",
          ChronoUnit.MINUTES,
          "second",
          ChronoUnit.SECONDS,
          "millisecond",
          ChronoUnit.MILLIS,
          "microsecond",
          ChronoUnit.MICROS);

  private Temporals() {}

  /** Makes a value of a type from text, from a map of fields, or from another date or time. */
  public static Temporal convert(ValueType type, Object source, Instant now) {
    if (source instanceof String text) {
      return TemporalText.parse(type, text, now);
    } else if (source instanceof MapValue fields) {
      return new TemporalBuilder(fields).build(type, now);
    }
    return partsFor(type, (Temporal) source).toValue(type, now);
  }

  /** Reads a field such as {@code year} or {@code epochMillis}. */
  public static Object field(Temporal instant, String name) {
    String key = name.toLowerCase(Locale.ROOT);
    TemporalField field = FIELDS.get(key);
    if (field != null && instant.isSupported(field)) {
      return instant.getLong(field);
    } else if (key.equals("epochmillis") && instant instanceof ZonedDateTime zoned) {
      return zoned.toInstant().toEpochMilli();
    }
    TemporalParts parts = TemporalParts.of(instant);
    Object value =
        parts.zone() == null || parts.offset() == null
            ? null
            : switch (key) {
              case "timezone" -> parts.zone().toString();
              case "offset" -> parts.offset().toString();
              case "offsetminutes" -> (Object) (parts.offset().getTotalSeconds() / 60L);
              default -> null;
            };
    if (value == null) {
      throw ValueFaults.failed("There is no field '" + name + "' in " + ValueType.of(instant));
    }
    return value;
  }

  /** Goes back to the start of a unit, and then sets some fields. */
  public static Temporal truncate(
      ValueType type, String unit, Temporal instant, MapValue fields, Instant now) {
    TemporalParts parts = partsFor(type, instant);
    String key = unit.toLowerCase(Locale.ROOT);
    ChronoUnit timeUnit = TIME_UNITS.get(key);
    LocalDate date = parts.date();
    LocalTime time = LocalTime.MIDNIGHT;
    if (timeUnit == null && date != null && TemporalParts.hasDate(type)) {
      date = startOf(key, date);
    } else if (timeUnit != null && parts.time() != null && TemporalParts.hasTime(type)) {
      time = parts.time().truncatedTo(timeUnit);
    } else if (timeUnit != ChronoUnit.DAYS) {
      throw ValueFaults.failed(
          "The unit '" + unit + "' cannot truncate " + ValueType.of(instant) + " to " + type);
    }
    return new TemporalBuilder(fields)
        .adjust(type, new TemporalParts(date, time, parts.zone(), parts.offset()), now);
  }

  private static TemporalParts partsFor(ValueType type, Temporal instant) {
    TemporalParts parts = TemporalParts.of(instant);
    if (!TemporalParts.hasDate(type) && parts.time() == null) {
      throw ValueFaults.failed("A date without a time cannot be converted to " + type);
    }
    return parts;
  }

  private static LocalDate startOf(String unit, LocalDate date) {
    return switch (unit) {
      case "millennium" -> startOfYears(date, 1000);
      case "century" -> startOfYears(date, 100);
      case "decade" -> startOfYears(date, 10);
      case "year" -> startOfYears(date, 1);
      case "weekyear" -> date.with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 1).with(DayOfWeek.MONDAY);
      case "quarter" -> date.with(IsoFields.DAY_OF_QUARTER, 1);
      case "month" -> date.withDayOfMonth(1);
      case "week" -> date.with(DayOfWeek.MONDAY);
      default -> throw ValueFaults.failed("There is no unit '" + unit + "' to truncate to");
    };
  }

  private static LocalDate startOfYears(LocalDate date, int years) {
    return LocalDate.of(Math.floorDiv(date.getYear(), years) * years, 1, 1);
  }
}
