package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code <key>} declares about a property.
 *
 * @param list whether its values are JSON arrays, as APOC writes lists
 * @param byDefault the text of its value in an element that gives none
 */
record GraphMlKey(String name, PropertyType type, boolean list, @Nullable String byDefault) {
  /** Returns the key for data that none declares, such as the labels in some of APOC's files. */
  static GraphMlKey undeclared(String id) {
    return new GraphMlKey(id, PropertyType.TEXT, false, null);
  }

  /** Returns the plain value of a text. */
  Object read(String text) {
    if (!list) {
      return type.read(name, text);
    } else if (text.stripLeading().startsWith("[")
        && JsonValues.read(text.getBytes(UTF_8)) instanceof List<?> items) {
      return items;
    }
    throw new IllegalArgumentException(
        Messages.quote(name) + " must be a JSON array, but it is " + Messages.quote(text));
  }
}
