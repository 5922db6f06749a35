package dev.sediment.query.cypher.model;

import java.time.Duration;

/**
 * An openCypher duration. It keeps months, days and time separately, because months and days vary
 * in length.
 *
 * @param months the number of months; a year counts as 12
 * @param days the number of days; a week counts as 7
 * @param time the hours, minutes and seconds
 */
public record CypherDuration(long months, long days, Duration time) {
  /** Returns ISO 8601 text, such as {@code P1Y2M3DT4H5M6.7S}. */
  @Override
  public String toString() {
    String date = part(months / 12, "Y") + part(months % 12, "M") + part(days, "D");
    return time.isZero() && !date.isEmpty()
        ? "P" + date
        : "P" + date + time.toString().substring(1);
  }

  private static String part(long amount, String unit) {
    return amount == 0 ? "" : amount + unit;
  }
}
