package dev.sediment.query.gremlin.internal.parse;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A query's text and the values of its parameters. Every query takes this form, also one that
 * arrived as bytecode, so that all pass the same checks.
 */
public record QueryScript(
    String text, Map<String, ? extends @Nullable Object> values, Origin origin) {

  /** Where a script comes from, which decides how its values are read. */
  public enum Origin {
    /** JSON has one kind of integer, so each becomes the type that a stored one would have. */
    JSON,
    /** A driver sent the text. Its values have types, and keep them. */
    DRIVER,
    /** The text was written from a driver's bytecode, so its author has never seen it. */
    BYTECODE
  }

  /** Returns one whose values are as {@code PropertyMap.toMap} gives them. */
  public static QueryScript of(String text, Map<String, ? extends @Nullable Object> values) {
    return new QueryScript(text, values, Origin.JSON);
  }
}
