package dev.sediment.query.gremlin.internal.run;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedVertex;

/**
 * A detached vertex that finds a property by its key. TinkerPop's looks through all of them, and
 * its GraphSON writer asks for each key in turn, which is quadratic in the number of properties.
 */
@SuppressWarnings("serial") // It lives only until it has been written.
final class DriverVertex extends DetachedVertex {
  DriverVertex(String id, String label) {
    super(id, label, List.of());
    properties = new LinkedHashMap<>();
  }

  void add(VertexProperty<?> property) {
    properties.put(property.key(), List.of(property));
  }

  @Override
  @SuppressWarnings({"unchecked", "rawtypes"}) // In TinkerPop's API the caller chooses the type.
  public <V> Iterator<VertexProperty<V>> properties(String... keys) {
    return keys.length == 1
        ? (Iterator) properties.getOrDefault(keys[0], List.of()).iterator()
        : super.properties(keys);
  }
}
