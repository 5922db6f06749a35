package dev.sediment.schemas.codec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of Connect's, Avro's and Debezium's logical types, such as dates and
 * decimals, by the name of their schema.
 */
public final class LogicalTypes {
  private static final Duration DAY = Duration.ofDays(1);

  private LogicalTypes() {}

  /**
   * Returns decimals as exact numbers, dates and times as ISO 8601 text, and a union as the branch
   * that is set. Under any other name the value is returned as it is.
   *
   * @param value the underlying plain value, with bytes in base64
   */
  public static @Nullable Object convert(
      String name, Map<?, ?> parameters, Object value, TimeFormat times) {
    String infinity = Infinities.text(name, value);
    if (infinity != null) {
      return infinity;
    }
    try {
      return switch (name) {
        case "org.apache.kafka.connect.data.Decimal" ->
            value instanceof String ? decimal(value, parameters.get("scale")) : value;
        case "io.debezium.data.VariableScaleDecimal" ->
            value instanceof Map<?, ?> parts
                ? decimal(parts.get("value"), parts.get("scale"))
                : value;
        case "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
            LocalDate.ofEpochDay(integer(value)).toString();
        case "org.apache.kafka.connect.data.Time", "io.debezium.time.Time" ->
            time(value, ChronoUnit.MILLIS, times);
        case "io.debezium.time.MicroTime", "avro.time-micros" ->
            time(value, ChronoUnit.MICROS, times);
        case "io.debezium.time.NanoTime" -> time(value, ChronoUnit.NANOS, times);
        case "org.apache.kafka.connect.data.Timestamp" -> instant(value, ChronoUnit.MILLIS, times);
        case "avro.timestamp-micros" -> instant(value, ChronoUnit.MICROS, times);
        case "avro.timestamp-nanos" -> instant(value, ChronoUnit.NANOS, times);
        case "io.debezium.time.Timestamp", "avro.local-timestamp-millis" ->
            local(value, ChronoUnit.MILLIS, times);
        case "io.debezium.time.MicroTimestamp", "avro.local-timestamp-micros" ->
            local(value, ChronoUnit.MICROS, times);
        case "io.debezium.time.NanoTimestamp", "avro.local-timestamp-nanos" ->
            local(value, ChronoUnit.NANOS, times);
        case "io.debezium.time.ZonedTimestamp", "io.debezium.time.IsoTimestamp" ->
            times.zoned(value, true);
        case "io.debezium.time.ZonedTime", "io.debezium.time.IsoTime" -> times.zoned(value, false);
        default -> isUnion(name, parameters) ? branch(value) : value;
      };
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      throw new IllegalArgumentException(
          Messages.describe(value) + " is not a valid " + Messages.quote(name), e);
    }
  }

  /** Returns whether a struct of this schema stands for the one of its fields that is set. */
  public static boolean isUnion(String name, Map<?, ?> parameters) {
    return name.equals("io.confluent.connect.avro.Union")
        || name.equals("io.confluent.connect.json.OneOf")
        || parameters.containsKey("org.apache.kafka.connect.data.Union");
  }

  /** Returns whichever of two branches of a union is set. */
  public static @Nullable Object either(@Nullable Object first, @Nullable Object second) {
    if (first != null && second != null) {
      throw new IllegalArgumentException("more than one branch of a union is set");
    }
    return first != null ? first : second;
  }

  private static JsonNumber decimal(@Nullable Object base64, @Nullable Object scale) {
    BigInteger unscaled = new BigInteger(Base64.getDecoder().decode(PlainText.of("value", base64)));
    return JsonNumber.of(new BigDecimal(unscaled, Math.toIntExact(integer(scale))));
  }

  private static long integer(@Nullable Object value) {
    return value instanceof Long number ? number : Long.parseLong(String.valueOf(value));
  }

  private static String instant(Object value, ChronoUnit unit, TimeFormat times) {
    int decimals = unit == ChronoUnit.MILLIS ? 3 : unit == ChronoUnit.MICROS ? 6 : 9;
    return times.instant(Instant.EPOCH.plus(integer(value), unit), decimals);
  }

  /** A timestamp without a zone names no instant, so it gets no Z. */
  private static String local(Object value, ChronoUnit unit, TimeFormat times) {
    String instant = instant(value, unit, times);
    return instant.substring(0, instant.length() - 1);
  }

  /** PostgreSQL has 24:00:00, and MySQL has negative times and times of many days. */
  private static String time(Object value, ChronoUnit unit, TimeFormat times) {
    Duration time = Duration.of(integer(value), unit);
    if (time.equals(DAY)) {
      return "24" + time(0L, unit, times).substring("00".length());
    } else if (time.isNegative() || time.compareTo(DAY) > 0) {
      return time.toString();
    }
    return local(value, unit, times).substring("1970-01-01T".length());
  }

  private static @Nullable Object branch(Object union) {
    if (!(union instanceof Map<?, ?> branches)) {
      return union;
    }
    Object chosen = null;
    for (Object branch : branches.values()) {
      chosen = either(chosen, branch);
    }
    return chosen;
  }
}
