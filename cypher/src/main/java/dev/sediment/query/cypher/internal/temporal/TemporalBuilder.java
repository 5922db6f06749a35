package dev.sediment.query.cypher.internal.temporal;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.value.MapValue;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds one date or time from a map of fields. A field that cannot be used is an error. */
final class TemporalBuilder {
  private final Map<String, @Nullable Object> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  TemporalBuilder(MapValue map) {
    fields.putAll(map.entries());
  }

  /** Makes a value from fields, and from the other values that some of them hold. */
  Temporal build(ValueType type, Instant now) {
    boolean onlyZone = fields.size() == 1 && fields.containsKey("timezone");
    ZoneId zone = onlyZone || TemporalParts.hasZone(type) ? zone() : null;
    if (onlyZone) {
      return Temporals.convert(type, now.atZone(requireNonNull(zone)), now);
    }
    TemporalParts both =
        type == ValueType.DATE_TIME
                && (fields.containsKey("epochSeconds") || fields.containsKey("epochMillis"))
            ? epoch(zone)
            : source("datetime", TemporalParts.NONE);
    LocalDate date = TemporalParts.hasDate(type) ? date(source("date", both).date()) : null;
    TemporalParts clock = TemporalParts.hasTime(type) ? source("time", both) : TemporalParts.NONE;
    if (date == null && clock.time() == null && !fields.containsKey("hour")) {
      throw ValueFaults.failed("To make " + type + ", a map needs the field 'hour'");
    }
    LocalTime time = TemporalParts.hasTime(type) ? time(clock.time(), 0) : null;
    requireAllUsed(type);
    Temporal value =
        new TemporalParts(date, time, clock.zone() != null ? clock.zone() : zone, clock.offset())
            .toValue(type, now);
    if (zone != null && value instanceof OffsetTime zoned) {
      return zoned.withOffsetSameInstant(zone.getRules().getOffset(now));
    }
    return zone != null && value instanceof ZonedDateTime zoned
        ? zoned.withZoneSameInstant(zone)
        : value;
  }

  /** Sets fields of a value that has been truncated. A new zone keeps the time of day. */
  Temporal adjust(ValueType type, TemporalParts base, Instant now) {
    ZoneId zone = TemporalParts.hasZone(type) ? zone() : null;
    LocalTime start = Objects.requireNonNullElse(base.time(), LocalTime.MIDNIGHT);
    LocalDate date = TemporalParts.hasDate(type) && base.date() != null ? date(base.date()) : null;
    LocalTime time =
        TemporalParts.hasTime(type) ? time(start, start.get(ChronoField.NANO_OF_SECOND)) : null;
    requireAllUsed(type);
    return new TemporalParts(
            date, time, zone != null ? zone : base.zone(), zone != null ? null : base.offset())
        .toValue(type, now);
  }

  LocalDate date(@Nullable LocalDate base) {
    boolean weekly = fields.containsKey("week") || fields.containsKey("dayOfWeek");
    if (base == null) {
      if (!fields.containsKey("year")) {
        throw ValueFaults.failed("To make a date, a map needs the field 'year'");
      }
      requireWith("day", "month");
      requireWith("dayOfWeek", "week");
      requireWith("dayOfQuarter", "quarter");
    }
    // The first of January 2001 is a Monday, and so the first day of its year in each calendar.
    LocalDate date =
        set(
            base != null ? base : LocalDate.of(2001, 1, 1),
            "year",
            weekly ? IsoFields.WEEK_BASED_YEAR : ChronoField.YEAR);
    if (weekly) {
      return set(
          set(date, "week", IsoFields.WEEK_OF_WEEK_BASED_YEAR),
          "dayOfWeek",
          ChronoField.DAY_OF_WEEK);
    } else if (fields.containsKey("quarter") || fields.containsKey("dayOfQuarter")) {
      return set(
          set(date, "quarter", IsoFields.QUARTER_OF_YEAR),
          "dayOfQuarter",
          IsoFields.DAY_OF_QUARTER);
    } else if (fields.containsKey("ordinalDay")) {
      return set(date, "ordinalDay", ChronoField.DAY_OF_YEAR);
    }
    return set(set(date, "month", ChronoField.MONTH_OF_YEAR), "day", ChronoField.DAY_OF_MONTH);
  }

  private LocalTime time(@Nullable LocalTime base, long keptNanos) {
    if (base == null) {
      requireWith("minute", "hour");
      requireWith("second", "minute");
    }
    LocalTime time = base != null ? base : LocalTime.MIDNIGHT;
    time =
        set(
            set(set(time, "hour", ChronoField.HOUR_OF_DAY), "minute", ChronoField.MINUTE_OF_HOUR),
            "second",
            ChronoField.SECOND_OF_MINUTE);
    if (Stream.of("millisecond", "microsecond", "nanosecond").noneMatch(fields::containsKey)) {
      return time;
    }
    long nanos =
        keptNanos
            + fraction("millisecond", ChronoField.MILLI_OF_SECOND) * 1_000_000
            + fraction("microsecond", ChronoField.MICRO_OF_SECOND) * 1000
            + fraction("nanosecond", ChronoField.NANO_OF_SECOND);
    return time.with(ChronoField.NANO_OF_SECOND, nanos);
  }

  private long fraction(String name, ChronoField field) {
    return fields.containsKey(name) ? field.checkValidValue(integer(name)) : 0;
  }

  private TemporalParts epoch(@Nullable ZoneId zone) {
    Instant instant =
        fields.containsKey("epochSeconds")
            ? Instant.ofEpochSecond(integer("epochSeconds"))
            : Instant.ofEpochMilli(integer("epochMillis"));
    return TemporalParts.of(
        instant
            .plusNanos(fraction("nanosecond", ChronoField.NANO_OF_SECOND))
            .atZone(zone != null ? zone : ZoneOffset.UTC));
  }

  private TemporalParts source(String name, TemporalParts absent) {
    if (!fields.containsKey(name)) {
      return absent;
    }
    Object value = fields.remove(name);
    TemporalParts parts =
        value instanceof Temporal instant ? TemporalParts.of(instant) : TemporalParts.NONE;
    if ((name.startsWith("date") && parts.date() == null)
        || (name.endsWith("time") && parts.time() == null)) {
      throw ValueFaults.wrongType("The field '" + name + "'", "a " + name, value);
    }
    return parts;
  }

  private @Nullable ZoneId zone() {
    if (!fields.containsKey("timezone")) {
      return null;
    }
    Object value = fields.remove("timezone");
    if (value instanceof String name) {
      return ZoneId.of(name.replace(' ', '_'));
    }
    throw ValueFaults.wrongType("The field 'timezone'", "a string", value);
  }

  @SuppressWarnings("unchecked") // Setting a field keeps the class.
  private <T extends Temporal> T set(T value, String name, TemporalField field) {
    return fields.containsKey(name)
        ? (T) value.with(field, value.range(field).checkValidValue(integer(name), field))
        : value;
  }

  private long integer(String name) {
    Object value = fields.remove(name);
    if (value instanceof Long number) {
      return number;
    }
    throw ValueFaults.wrongType("The field '" + name + "'", "an integer", value);
  }

  private void requireWith(String name, String larger) {
    if (fields.containsKey(name) && !fields.containsKey(larger)) {
      throw ValueFaults.failed("The field '" + name + "' needs the field '" + larger + "' too");
    }
  }

  private void requireAllUsed(ValueType type) {
    if (!fields.isEmpty()) {
      throw ValueFaults.failed(
          "The field '"
              + fields.keySet().iterator().next()
              + "' cannot be used here to make "
              + type);
    }
  }
}
