package dev.sediment.connect.mapping.template;

import dev.sediment.connect.mapping.row.ListElement;
import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Placeholder;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.schemas.codec.JsonValues;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A path to a field of the row or the key: {@code a}, {@code a.b}, {@code key}, {@code key.f}. */
public final class FieldPath implements Slot {
  /** What a row tells about whether its topic has a field. */
  public enum Evidence {
    /** The row has the field, if only as null. */
    PRESENT,
    ABSENT,
    /** The row is deleted, or the object that would hold the field is null or was not sent. */
    UNKNOWN
  }

  /** Takes the names that stand where one was looked for, and how a mapping would spell each. */
  @FunctionalInterface
  public interface Alternatives {
    void offer(String wanted, Collection<?> names, UnaryOperator<String> spelling);
  }

  private final String spelling;
  private final boolean ofObject;
  private final boolean inKey;

  /**
   * Whether it begins with {@code item} or {@code index}, which under {@code each} are no fields.
   */
  private final boolean namesElement;

  private final boolean optional;
  private final List<String> steps;
  private final String flattened;

  /** Parses a path. A final {@code ?} says that a missing field counts as null. */
  FieldPath(String spelling) {
    this(spelling, false);
  }

  private FieldPath(String spelling, boolean ofObject) {
    this.ofObject = ofObject;
    this.spelling = spelling.strip();
    optional = this.spelling.endsWith("?");
    int end = this.spelling.length() - (optional ? 1 : 0);
    List<String> parts = Backticks.split(this.spelling.substring(0, end), '.');
    inKey = parts.get(0).equals("key");
    namesElement = parts.get(0).equals("item") || parts.get(0).equals("index");
    steps = parts.stream().skip(inKey ? 1 : 0).map(Backticks::name).toList();
    flattened = String.join(".", steps);
  }

  /** Parses the path before {@code .*}, which must lead to an object. */
  static FieldPath ofObject(String spelling) {
    return new FieldPath(spelling, true);
  }

  @Override
  public boolean inKey() {
    return inKey;
  }

  @Override
  public boolean isWholeKey() {
    return steps.isEmpty();
  }

  @Override
  public boolean mayBeLeftOut(Row row) {
    if (namesElement && row.inputs() instanceof ListElement element) {
      return element.sparse();
    }
    return row.isSparse() || (inKey && row.key().get() == null);
  }

  /** Returns whether this is a top-level field of the row. */
  boolean isColumn() {
    return !inKey && steps.size() == 1;
  }

  boolean isFieldOf(FieldPath object) {
    return inKey == object.inKey
        && !steps.isEmpty()
        && steps.subList(0, steps.size() - 1).equals(object.steps);
  }

  public String firstName() {
    return inKey ? "key" : steps.get(0);
  }

  String lastName() {
    return steps.isEmpty() ? "key" : steps.get(steps.size() - 1);
  }

  /** Returns the path as it is written, without its {@code ?}. */
  public String name() {
    String name = optional ? spelling.substring(0, spelling.length() - 1).strip() : spelling;
    return ofObject ? name + ".*" : name;
  }

  /**
   * Returns a plain value or a {@link NoValue}. For a deleted row every path leads into the key.
   * Every field inside a placeholder is that placeholder.
   */
  @Override
  public Object read(Row row, Placeholder placeholder) {
    Object value = start(row);
    if (value == null) {
      return missing();
    }
    // Connect's Flatten transform turns a.b into one field of that name.
    if (steps.size() > 1 && value instanceof Map<?, ?> flat && flat.containsKey(flattened)) {
      return Objects.requireNonNullElse(flat.get(flattened), NoValue.NULL);
    }
    for (String step : steps) {
      Object inner = value instanceof Map<?, ?> object ? object.get(step) : null;
      if (inner != null) {
        value = inner;
      } else if (value instanceof Map<?, ?> object && object.containsKey(step)) {
        return NoValue.NULL;
      } else {
        return placeholder.matches(value) ? value : missing();
      }
    }
    return value;
  }

  public Evidence evidence(Row row, Placeholder placeholder) {
    if (row.isDeleted()) {
      return Evidence.UNKNOWN;
    }
    Object value = start(row);
    if (value == null) {
      return Evidence.ABSENT;
    } else if (steps.size() > 1 && value instanceof Map<?, ?> flat && flat.containsKey(flattened)) {
      return Evidence.PRESENT;
    }
    for (String step : steps) {
      if (value == null || placeholder.matches(value)) {
        return Evidence.UNKNOWN;
      } else if (!(value instanceof Map<?, ?> object) || !object.containsKey(step)) {
        return Evidence.ABSENT;
      } else {
        value = object.get(step);
      }
    }
    if (!ofObject || value instanceof Map) {
      return Evidence.PRESENT;
    }
    return value == null || placeholder.matches(value) ? Evidence.UNKNOWN : Evidence.ABSENT;
  }

  /** Returns the field, as an expression spells it, whose text of JSON this path cannot enter. */
  public Optional<String> jsonTextOnTheWay(Row row) {
    Object value = start(row);
    StringBuilder holder = new StringBuilder(inKey ? "key" : "row");
    for (int i = 0; i < steps.size() && value instanceof Map<?, ?> object; i++) {
      value = object.get(steps.get(i));
      holder.append('.').append(steps.get(i));
    }
    boolean json = value instanceof String text && JsonValues.beginsLikeJson(text);
    if (namesElement && row.inputs() instanceof ListElement) {
      holder.delete(0, "row.".length());
    }
    return json ? Optional.of(holder.toString()) : Optional.empty();
  }

  /** Offers the names that a row has at the step where this path ends for want of a field. */
  public void offerAlternatives(Row row, Alternatives nearest) {
    if (isWholeKey()) {
      nearest.offer("key", row.columns().keySet(), name -> "`" + name + "`");
    }
    Object value = start(row);
    String prefix = inKey ? "key." : "";
    for (int i = 0; i < steps.size() && value instanceof Map<?, ?> object; i++) {
      String step = steps.get(i);
      if (!object.containsKey(step)) {
        nearest.offer(step, object.keySet(), prefix::concat);
        if (i + 1 < steps.size()) {
          String rest = String.join(".", steps.subList(i, steps.size()));
          nearest.offer(rest, object.keySet(), prefix::concat);
        }
      }
      value = object.get(step);
      prefix += step + ".";
    }
  }

  private @Nullable Object start(Row row) {
    if (namesElement && row.inputs() instanceof ListElement element) {
      return element.holderOf(steps.get(0));
    }
    return inKey || row.shape() == Row.Shape.DELETED ? row.key().get() : row.columns();
  }

  private NoValue missing() {
    return optional ? NoValue.NULL : NoValue.ABSENT;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FieldPath path
        && spelling.equals(path.spelling)
        && ofObject == path.ofObject;
  }

  @Override
  public int hashCode() {
    return spelling.hashCode();
  }

  @Override
  public String toString() {
    return "{" + spelling + "}";
  }
}
