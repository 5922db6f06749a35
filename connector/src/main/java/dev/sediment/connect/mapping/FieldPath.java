package dev.sediment.connect.mapping;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A way into the row or the key: {@code a}, {@code a.b}, {@code key}, {@code key.f}. */
final class FieldPath {
  private final String spelling;
  private final boolean inKey;
  private final boolean optional;
  private final List<String> steps;
  private final String flattened;

  /** Parses a path. A final {@code ?} says that a missing field counts as null. */
  FieldPath(String spelling) {
    this.spelling = spelling.strip();
    optional = this.spelling.endsWith("?");
    int end = this.spelling.length() - (optional ? 1 : 0);
    List<String> parts = Backticks.split(this.spelling.substring(0, end), '.');
    inKey = parts.get(0).equals("key");
    steps = parts.stream().skip(inKey ? 1 : 0).map(Backticks::name).toList();
    flattened = String.join(".", steps);
  }

  boolean inKey() {
    return inKey;
  }

  boolean isWholeKey() {
    return steps.isEmpty();
  }

  /** Returns whether this is a top-level field of the row. */
  boolean isColumn() {
    return !inKey && steps.size() == 1;
  }

  String lastName() {
    return steps.isEmpty() ? "key" : steps.get(steps.size() - 1);
  }

  /** Returns a plain value or a {@link Gap}. For a deleted row every path leads into the key. */
  Object read(Row row) {
    Object value = inKey || row.shape() == Row.Shape.DELETED ? row.key().get() : row.columns();
    if (value == null) {
      return missing();
    }
    // Connect's Flatten transform turns a.b into one field of that name.
    if (steps.size() > 1 && value instanceof Map<?, ?> flat && flat.containsKey(flattened)) {
      return Objects.requireNonNullElse(flat.get(flattened), Gap.NULL);
    }
    for (String step : steps) {
      if (!(value instanceof Map<?, ?> object)) {
        return missing();
      }
      value = object.get(step);
      if (value == null) {
        return object.containsKey(step) ? Gap.NULL : missing();
      }
    }
    return value;
  }

  private Gap missing() {
    return optional ? Gap.NULL : Gap.ABSENT;
  }

  @Override
  public String toString() {
    return "{" + spelling + "}";
  }
}
