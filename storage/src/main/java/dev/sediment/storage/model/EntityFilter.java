package dev.sediment.storage.model;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.json.Scalars;
import java.util.ArrayList;
import java.util.List;

/**
 * A list of equality conditions, all of which an entity must satisfy. Start from {@link #ALL}. A
 * filter is immutable: each method returns a copy with one more condition.
 */
public final class EntityFilter {
  /** Matches every entity. */
  public static final EntityFilter ALL = new EntityFilter(List.of());

  private final List<Condition> conditions;

  /**
   * The field of an entity that a condition tests, or {@code PROPERTY} for one of its properties.
   */
  public enum Subject {
    TYPE,
    CLASS,
    NAME,
    FILE,
    SOURCE,
    PROPERTY
  }

  /**
   * A condition that is true if the subject equals one of the values.
   *
   * @param subject the field that it tests
   * @param property the property's name; empty for other subjects
   * @param values strings or, for a property, also numbers and booleans
   */
  public record Condition(Subject subject, String property, List<Object> values) {}

  private EntityFilter(List<Condition> conditions) {
    this.conditions = conditions;
  }

  /** Requires one of these types. */
  public EntityFilter type(String... anyOf) {
    return and(Subject.TYPE, "", anyOf);
  }

  /** Requires one of these classes. As with the other fields, the empty string matches nothing. */
  public EntityFilter entityClass(String... anyOf) {
    return and(Subject.CLASS, "", anyOf);
  }

  /** Requires one of these names. */
  public EntityFilter name(String... anyOf) {
    return and(Subject.NAME, "", anyOf);
  }

  /** Requires one of these files. */
  public EntityFilter file(String... anyOf) {
    return and(Subject.FILE, "", anyOf);
  }

  /** Requires one of these sources. */
  public EntityFilter source(String... anyOf) {
    return and(Subject.SOURCE, "", anyOf);
  }

  /**
   * Requires a top-level property to equal one of these strings, numbers or booleans. Numbers
   * compare by value, so 4 equals 4.0. A double or float is compared as the decimal that its {@code
   * toString} gives.
   *
   * @throws IllegalArgumentException if a value is of any other type, or null
   */
  public EntityFilter property(String name, Object... anyOf) {
    for (Object value : anyOf) {
      if (!(value instanceof String || value instanceof Number || value instanceof Boolean)) {
        throw new IllegalArgumentException(
            "the filter on the property "
                + Json.quote(name)
                + " needs strings, numbers or booleans, but it was given "
                + (value == null ? "null" : "a " + value.getClass().getName()));
      }
    }
    return and(Subject.PROPERTY, name, anyOf);
  }

  /** Returns the conditions, in the order they were added. */
  public List<Condition> conditions() {
    return conditions;
  }

  /** Returns whether the entity satisfies every condition. */
  public boolean matches(Entity entity) {
    for (Condition condition : conditions) {
      Object actual =
          switch (condition.subject()) {
            case TYPE -> entity.type();
            case CLASS -> entity.entityClass();
            case NAME -> entity.name();
            case FILE -> entity.file();
            case SOURCE -> entity.source();
            case PROPERTY -> entity.properties().get(condition.property());
          };
      if (!Scalars.contains(condition.values(), actual)) {
        return false;
      }
    }
    return true;
  }

  private EntityFilter and(Subject subject, String property, Object[] values) {
    List<Condition> more = new ArrayList<>(conditions);
    more.add(new Condition(subject, property, List.of(values)));
    return new EntityFilter(List.copyOf(more));
  }
}
