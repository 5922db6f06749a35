package dev.sediment.connect.mapping;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a mapping reads.
 *
 * @param columns the row's fields; none for a deleted row
 * @param key gives the record's key as a plain value
 * @param shape how to take a field that is missing
 */
record Row(Map<?, ?> columns, Supplier<@Nullable Object> key, Shape shape) {
  enum Shape {
    /** The row has every column, null or not, so a missing one is a mistake in the mapping. */
    COMPLETE,
    /** The producer may have left out what is null. */
    SPARSE,
    /** The row is gone, and only its key can be trusted. */
    DELETED
  }

  static Row deleted(Supplier<@Nullable Object> key) {
    return new Row(Map.of(), key, Shape.DELETED);
  }
}
