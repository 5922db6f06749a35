package dev.sediment.storage.numbered;

import org.jspecify.annotations.Nullable;

/**
 * Reads one property of the entities, or of the relationships, of a {@link NumberedGraph}. Once the
 * property has been read often, the store builds a file of its typed values. Until then, and for
 * records that have changed since, this parses the JSON. The values are the same either way.
 * Thread-safe.
 */
@FunctionalInterface
public interface Column {
  /** What {@link #get} returns when it has no value to return. */
  enum NoValue {
    /** The entity or relationship does not have the property. */
    ABSENT,
    /** The value has over 256 bytes of JSON. Read it from the whole entity or relationship. */
    LARGE
  }

  /**
   * Returns the value for the entity or relationship with this number, as a Java value of {@link
   * dev.sediment.storage.model.PropertyMap}, or a {@link NoValue}. Null means JSON null.
   */
  @Nullable Object get(int number);
}
