package dev.sediment.storage.model;

import dev.sediment.storage.internal.json.Scalars;
import java.util.ArrayList;
import java.util.List;

/** Conditions that an entity must all meet. Each method returns a copy with one more. */
public final class EntityFilter {
  /** Matches every entity. */
  public static final EntityFilter ALL = new EntityFilter(List.of());

  private final List<Condition> conditions;

  /** What a condition looks at. */
  public enum Subject {
    TYPE,
    CLASS,
    NAME,
    FILE,
    SOURCE,
    PROPERTY
  }

  /**
   * Holds where the subject equals one of the values.
   *
   * @param subject what it looks at
   * @param property the property's name; empty for other subjects
   * @param values texts and, for a property, numbers and booleans
   */
  public record Condition(Subject subject, String property, List<Object> values) {}

  private EntityFilter(List<Condition> conditions) {
    this.conditions = conditions;
  }

  /** Requires one of these types. */
  public EntityFilter type(String... anyOf) {
    return and(Subject.TYPE, "", anyOf);
  }

  /** Requires one of these classes. The empty text matches nothing, as for the other fields. */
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
   * Requires a top-level property to equal one of these texts, numbers or booleans. Numbers compare
   * by value, so 4 equals 4.0; a double or float counts as the decimal that it prints as.
   */
  public EntityFilter property(String name, Object... anyOf) {
    for (Object value : anyOf) {
      if (!(value instanceof String || value instanceof Number || value instanceof Boolean)) {
        throw new IllegalArgumentException("a property filter takes texts, numbers and booleans");
      }
    }
    return and(Subject.PROPERTY, name, anyOf);
  }

  /** Returns the conditions, in the order they were added. */
  public List<Condition> conditions() {
    return conditions;
  }

  /** Returns whether the entity meets every condition. */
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
