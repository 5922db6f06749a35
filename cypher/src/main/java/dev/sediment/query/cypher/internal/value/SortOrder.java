package dev.sediment.query.cypher.internal.value;

import dev.sediment.query.cypher.model.CypherDuration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The total order over all values that {@code ORDER BY}, {@code min} and {@code max} use. */
public final class SortOrder {
  /** A month of the Gregorian calendar has this many seconds on average. */
  public static final long SECONDS_PER_MONTH = 2_629_746;

  private static final Comparator<CypherDuration> DURATIONS =
      Comparator.<CypherDuration>comparingDouble(
              each ->
                  (double) each.months() * SECONDS_PER_MONTH
                      + each.days() * 86_400.0
                      + each.time().toSeconds())
          .thenComparingLong(CypherDuration::months)
          .thenComparingLong(CypherDuration::days)
          .thenComparing(CypherDuration::time);

  private SortOrder() {}

  /** Compares in ascending order, which ends with NaN and then null. */
  @SuppressWarnings("unchecked") // Both have the same class.
  public static int compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof Long a && right instanceof Long b) {
      return Long.compare(a, b);
    } else if (left instanceof Number a && right instanceof Number b) {
      boolean firstIsNaN = Double.isNaN(a.doubleValue());
      boolean secondIsNaN = Double.isNaN(b.doubleValue());
      return firstIsNaN || secondIsNaN
          ? Boolean.compare(firstIsNaN, secondIsNaN)
          : Comparisons.compareNumbers(a, b);
    } else if (left instanceof String a && right instanceof String b) {
      return Comparisons.compareTexts(a, b);
    }
    ValueType type = ValueType.of(left);
    if (left == null || right == null || type != ValueType.of(right)) {
      return type.compareTo(ValueType.of(right));
    }
    return switch (type) {
      case NODE, EDGE ->
          left.equals(right) ? 0 : compare(((Element) left).id(), ((Element) right).id());
      case LIST -> compareLists((ListValue) left, (ListValue) right);
      case MAP -> compareMaps((MapValue) left, (MapValue) right);
      case PATH -> compareLists(parts((PathValue) left), parts((PathValue) right));
      case DURATION -> DURATIONS.compare((CypherDuration) left, (CypherDuration) right);
      default -> ((Comparable<Object>) left).compareTo(right);
    };
  }

  private static int compareLists(List<?> left, List<?> right) {
    for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
      int order = compare(left.get(i), right.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(left.size(), right.size());
  }

  /** Compares two maps by their size, and then by their sorted keys. */
  static int compareKeys(MapValue left, MapValue right) {
    int order = Integer.compare(left.entries().size(), right.entries().size());
    return order != 0 ? order : compareLists(left.sortedKeys(), right.sortedKeys());
  }

  private static int compareMaps(MapValue left, MapValue right) {
    int order = compareKeys(left, right);
    return order != 0 ? order : compareLists(left.valuesByKey(), right.valuesByKey());
  }

  private static List<?> parts(PathValue path) {
    return List.of(path.start(), path.edges());
  }
}
