package dev.sediment.connect.mapping.template;

import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Placeholder;
import dev.sediment.connect.mapping.row.Row;

/**
 * A field or an expression between the braces of a template. Its {@code toString} returns it as it
 * was written, with the braces.
 */
public sealed interface Slot permits FieldPath, Computed {
  /** Returns a plain value or a {@link NoValue}. */
  Object read(Row row, Placeholder placeholder);

  /** Returns whether it is a path into the key. */
  default boolean inKey() {
    return false;
  }

  /** Returns whether it is innocent for a row to lack this, as where the row has no schema. */
  default boolean mayBeLeftOut(Row row) {
    return true;
  }

  default boolean isWholeKey() {
    return false;
  }
}
