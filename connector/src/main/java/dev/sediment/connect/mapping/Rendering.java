package dev.sediment.connect.mapping;

import dev.sediment.schemas.codec.Messages;
import java.util.Map;

/** What a template gives for one row. */
sealed interface Rendering {
  record Text(String text) implements Rendering {}

  record Missing(FieldPath path, Gap gap) implements Rendering {}

  /** Returns the text of an event field that cannot do without it. */
  default String require(String field, Row row) {
    if (this instanceof Missing missing) {
      throw new IllegalArgumentException(
          "\"" + field + "\" needs " + missing.path() + ", but " + reason(missing, row));
    }
    return ((Text) this).text();
  }

  private static String reason(Missing missing, Row row) {
    if (missing.gap() == Gap.UNCHANGED) {
      return "that holds Debezium's placeholder for a value it did not get; set REPLICA IDENTITY"
          + " FULL on the table";
    }
    boolean deleted = row.shape() == Row.Shape.DELETED;
    if (!deleted && !missing.path().inKey()) {
      return missing.gap() == Gap.NULL ? "that is null" : "the row has no such field";
    }
    Object key = row.key().get();
    String reason;
    if (key == null) {
      reason = "the record has no key";
    } else if (!(key instanceof Map)) {
      reason = "the record's key is " + Messages.describe(key) + ", which only {key} can read";
    } else {
      reason = "the record's key has no value for it";
    }
    return deleted ? reason + " (a delete is identified by its key alone)" : reason;
  }
}
