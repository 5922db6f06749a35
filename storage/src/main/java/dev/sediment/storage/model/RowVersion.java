package dev.sediment.storage.model;

import java.math.BigDecimal;
import java.time.Instant;

/**
 * The version of a source row, by which the store ignores a {@link RowUpdate} that arrives out of
 * order. Only versions of the same Java type can be compared. An update whose version is of another
 * type than the last is applied, with a {@link Warning}.
 *
 * @param value a {@link BigDecimal} of up to {@link Limits#TEXT_BYTES} digits, which compares by
 *     value; an {@link Instant}; or a {@link String} of up to that many bytes of UTF-8, which
 *     compares by code points
 */
public record RowVersion(Object value) {
  /** Checks the value's type and size. */
  public RowVersion {
    if (value instanceof String text) {
      Limits.optional("version", text);
    } else if (value instanceof BigDecimal number && number.precision() > Limits.TEXT_BYTES) {
      throw new IllegalArgumentException(
          "\"version\" has " + number.precision() + " digits; the limit is " + Limits.TEXT_BYTES);
    } else if (!(value instanceof BigDecimal || value instanceof Instant)) {
      throw new IllegalArgumentException("a version must be a BigDecimal, an Instant or a String");
    }
  }
}
