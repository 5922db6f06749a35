package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Edge;
import dev.sediment.query.cypher.internal.value.Element;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.storage.model.Field;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads one property of nodes and edges. If their {@code properties} lack the key, it falls back to
 * the field of that name.
 */
public final class PropertyReader {
  /** The property that the id stands in for. */
  public static final String ID = "id";

  private static final Map<String, Field> FIELDS =
      Map.of("name", Field.NAME, "class", Field.CLASS, "file", Field.FILE, "source", Field.SOURCE);

  private final Function<Element, @Nullable Object> stored;
  private final boolean isId;
  private final @Nullable Field field;

  public PropertyReader(GraphAccess graph, String key) {
    stored = graph.storedProperty(key);
    isId = key.equals(ID);
    field = fieldOf(key);
  }

  /** Returns the optional field that stands in for a property, if there is one. */
  static @Nullable Field fieldOf(String key) {
    return FIELDS.get(key);
  }

  /** Returns whether the id or a field stands in for a property. */
  public static boolean hasStandIn(String key) {
    return key.equals(ID) || FIELDS.containsKey(key);
  }

  /** Returns whether the property itself is there, so that nothing stands in for it. */
  public boolean isStoredIn(Element element) {
    return stored.apply(element) != null;
  }

  /** Returns the value, or null if it is absent. */
  public @Nullable Object read(Element element) {
    Object value = stored.apply(element);
    if (value != null) {
      return value;
    } else if (isId) {
      return element.id();
    } else if (field != null && element instanceof Node node) {
      return node.field(field);
    }
    return field == Field.SOURCE && element instanceof Edge edge
        ? edge.relationship().source()
        : null;
  }
}
