package dev.sediment.query.cypher.internal.temporal;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.value.MapValue;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times in the forms of ISO 8601, with or without separators. */
final class TemporalText {
  private static final String DATE =
      "(?<year>\\d{4}|[-+]\\d{1,9})(?:-?(?<month>\\d{2})(?:-?(?<day>\\d{2}))?|-(?<shortMonth>\\d{1,2})(?:-(?<shortDay>\\d{1,2}))?"
          + "|-?W(?<week>\\d{1,2})(?:-?(?<dayOfWeek>\\d))?|-?Q(?<quarter>\\d)(?:-?(?<dayOfQuarter>\\d{1,2}))?|-?(?<ordinalDay>\\d{3}))?";
  private static final String TIME =
      "(?<hour>\\d{1,2})(?::?(?<minute>\\d{2})(?::?(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?)?";
  private static final String ZONE =
      "(?<offset>[Zz]|[-+]\\d{2}(?::?\\d{2}){0,2})?(?:\\[(?<zone>[\\w/+:-]{1,64})])?";

  private static final Map<ValueType, Pattern> FORMS =
      Map.of(
          ValueType.DATE, Pattern.compile(DATE),
          ValueType.LOCAL_TIME, Pattern.compile(TIME),
          ValueType.TIME, Pattern.compile(TIME + ZONE),
          ValueType.LOCAL_DATE_TIME, Pattern.compile(DATE + "(?:T" + TIME + ")?"),
          ValueType.DATE_TIME, Pattern.compile(DATE + "(?:T" + TIME + ZONE + ")?"));

  private static final List<String> DATE_FIELDS =
      List.of(
          "year",
          "month",
          "day",
          "shortMonth",
          "shortDay",
          "week",
          "dayOfWeek",
          "quarter",
          "dayOfQuarter",
          "ordinalDay");

  private TemporalText() {}

  static Temporal parse(ValueType type, String text, Instant now) {
    Matcher parts = requireNonNull(FORMS.get(type)).matcher(text);
    if (!parts.matches()) {
      boolean hasMore = requireNonNull(FORMS.get(ValueType.DATE_TIME)).matcher(text).matches();
      throw ValueFaults.failed(
          "'"
              + text
              + "' is not "
              + type
              + " in ISO 8601"
              + (hasMore ? "; read it with datetime() first" : ""));
    }
    LocalDate date = TemporalParts.hasDate(type) ? date(parts) : null;
    LocalTime time = TemporalParts.hasTime(type) ? time(parts) : null;
    if (!TemporalParts.hasZone(type)) {
      return new TemporalParts(date, time, null, null).toValue(type, now);
    }
    ZoneOffset offset =
        parts.group("offset") == null
            ? null
            : ZoneOffset.of(parts.group("offset").toUpperCase(Locale.ROOT));
    ZoneId zone = parts.group("zone") == null ? offset : ZoneId.of(parts.group("zone"));
    Temporal value = new TemporalParts(date, time, zone, offset).toValue(type, now);
    if (offset != null && !offset.equals(ZoneOffset.from(value))) {
      throw ValueFaults.failed("The offset in '" + text + "' does not match its time zone");
    }
    return value;
  }

  private static LocalDate date(Matcher parts) {
    Map<String, @Nullable Object> fields = new HashMap<>();
    for (String name : DATE_FIELDS) {
      if (parts.group(name) != null) {
        fields.put(name.replace("short", ""), Long.parseLong(parts.group(name)));
      }
    }
    return new TemporalBuilder(new MapValue(fields)).date(null);
  }

  private static LocalTime time(Matcher parts) {
    String nanos = (Objects.toString(parts.group("fraction"), "") + "000000000").substring(0, 9);
    return LocalTime.of(
        number(parts, "hour"),
        number(parts, "minute"),
        number(parts, "second"),
        Integer.parseInt(nanos));
  }

  private static int number(Matcher parts, String name) {
    return Integer.parseInt(Objects.toString(parts.group(name), "0"));
  }
}
