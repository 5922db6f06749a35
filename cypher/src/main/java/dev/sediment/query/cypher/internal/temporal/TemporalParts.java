package dev.sediment.query.cypher.internal.temporal;

import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A date, a time of day and a zone, any of which may be missing. */
record TemporalParts(
    @Nullable LocalDate date,
    @Nullable LocalTime time,
    @Nullable ZoneId zone,
    @Nullable ZoneOffset offset) {
  static final TemporalParts NONE = new TemporalParts(null, null, null, null);

  static TemporalParts of(Temporal instant) {
    return new TemporalParts(
        instant.query(TemporalQueries.localDate()),
        instant.query(TemporalQueries.localTime()),
        instant.query(TemporalQueries.zone()),
        instant.query(TemporalQueries.offset()));
  }

  static boolean hasDate(ValueType type) {
    return type != ValueType.TIME && type != ValueType.LOCAL_TIME;
  }

  static boolean hasTime(ValueType type) {
    return type != ValueType.DATE;
  }

  static boolean hasZone(ValueType type) {
    return type == ValueType.TIME || type == ValueType.DATE_TIME;
  }

  /**
   * Makes a value of the parts that its type has. It is midnight and UTC unless they say otherwise.
   *
   * @param now gives the offset of a named zone, for a time without a date
   */
  Temporal toValue(ValueType type, Instant now) {
    LocalTime timeOfDay = Objects.requireNonNullElse(time, LocalTime.MIDNIGHT);
    ZoneId place = Objects.requireNonNullElse(zone, ZoneOffset.UTC);
    if (type == ValueType.LOCAL_TIME) {
      return timeOfDay;
    } else if (type == ValueType.TIME) {
      return timeOfDay.atOffset(offset != null ? offset : place.getRules().getOffset(now));
    } else if (date == null) {
      throw ValueFaults.failed("A time without a date cannot be converted to " + type);
    }
    return switch (type) {
      case DATE -> date;
      case LOCAL_DATE_TIME -> date.atTime(timeOfDay);
      default -> ZonedDateTime.ofLocal(date.atTime(timeOfDay), place, offset);
    };
  }
}
