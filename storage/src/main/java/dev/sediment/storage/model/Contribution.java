package dev.sediment.storage.model;

import java.util.Set;

/**
 * An entity or a relationship that one source row yields under one mapping; see {@link RowUpdate}.
 *
 * <p>Some sources omit large values that have not changed. A contribution can therefore name fields
 * and properties as <em>kept</em>. They retain the value that the same mapping last contributed to
 * this entity or relationship, provided that the mapping still contributes to it.
 */
public sealed interface Contribution {
  /** Returns the optional fields that keep their previous values. */
  Set<Field> keptFields();

  /** Returns the names of the top-level properties that keep their previous values. */
  Set<String> keptProperties();

  /**
   * Returns whether every property that this contribution lacks keeps its previous value. This is
   * for a source that does not say which properties it omitted.
   */
  boolean keepsAllProperties();

  /** Returns a contribution of an entity that keeps no previous values. */
  static Contribution of(Entity entity) {
    return new OfEntity(entity, Set.of(), Set.of());
  }

  /** Returns a contribution of a relationship that keeps no previous values. */
  static Contribution of(Relationship relationship) {
    return new OfRelationship(relationship, Set.of(), Set.of());
  }

  /**
   * A contribution to an entity.
   *
   * @param entity its values
   * @param keptFields see {@link Contribution#keptFields}
   * @param keptProperties see {@link Contribution#keptProperties}
   * @param keepsAllProperties see {@link Contribution#keepsAllProperties}
   */
  record OfEntity(
      Entity entity, Set<Field> keptFields, Set<String> keptProperties, boolean keepsAllProperties)
      implements Contribution {
    /** Creates a contribution that keeps only the named fields and properties. */
    public OfEntity(Entity entity, Set<Field> keptFields, Set<String> keptProperties) {
      this(entity, keptFields, keptProperties, false);
    }

    /** Copies the sets. */
    public OfEntity {
      keptFields = Set.copyOf(keptFields);
      keptProperties = Set.copyOf(keptProperties);
    }
  }

  /**
   * A contribution to a relationship.
   *
   * @param relationship its values
   * @param keptFields see {@link Contribution#keptFields}
   * @param keptProperties see {@link Contribution#keptProperties}
   * @param keepsAllProperties see {@link Contribution#keepsAllProperties}
   */
  record OfRelationship(
      Relationship relationship,
      Set<Field> keptFields,
      Set<String> keptProperties,
      boolean keepsAllProperties)
      implements Contribution {
    /** Creates a contribution that keeps only the named fields and properties. */
    public OfRelationship(
        Relationship relationship, Set<Field> keptFields, Set<String> keptProperties) {
      this(relationship, keptFields, keptProperties, false);
    }

    /** Copies the sets. */
    public OfRelationship {
      keptFields = Set.copyOf(keptFields);
      keptProperties = Set.copyOf(keptProperties);
    }
  }
}
