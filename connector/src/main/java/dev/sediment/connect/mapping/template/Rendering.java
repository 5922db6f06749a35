package dev.sediment.connect.mapping.template;

import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Placeholder;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.schemas.codec.Messages;
import java.util.Map;

/** The result of a template for one row: its text, or the first field that had no value. */
public sealed interface Rendering {
  record Filled(String text) implements Rendering {}

  record Missing(Slot slot, NoValue reason) implements Rendering {}

  /** Returns the text of an event field that cannot do without it. */
  default String require(String field, Row row) {
    if (this instanceof Missing missing) {
      throw new IllegalArgumentException(
          "\"" + field + "\" needs " + missing.slot() + ", but " + explain(missing, row));
    }
    return ((Filled) this).text();
  }

  private static String explain(Missing missing, Row row) {
    if (missing.reason() == NoValue.UNCHANGED) {
      return "that " + Placeholder.EXPLANATION;
    }
    boolean deleted = row.shape() == Row.Shape.DELETED;
    if (missing.slot() instanceof Computed || (!deleted && !missing.slot().inKey())) {
      return missing.reason() == NoValue.NULL ? "that is null" : "the row has no such field";
    }
    Object key = row.key().get();
    String reason;
    if (row.hasComputedKey()) {
      reason = "the setting \"key\" gives " + Messages.describe(key);
      reason += key == null ? "" : ", which has no value for that field";
    } else if (key == null) {
      reason = "the record has no key";
    } else if (!(key instanceof Map)) {
      reason =
          "the record's key is "
              + Messages.describe(key)
              + ", which has no fields, so only {key} can read it";
    } else {
      reason = "the record's key has no value for that field";
    }
    return deleted ? reason + " (a delete is identified by its key alone)" : reason;
  }
}
