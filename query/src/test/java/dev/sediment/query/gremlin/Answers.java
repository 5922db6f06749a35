package dev.sediment.query.gremlin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/** Spells the answers of two engines so that they can be compared. */
final class Answers {
  private Answers() {}

  /** Leaves out only what may differ: the order where none was asked for, and the number type. */
  static String spell(Object value, boolean ordered) {
    if (value instanceof Vertex vertex) {
      return "v" + vertex.id();
    } else if (value instanceof Edge edge) {
      return edge.outVertex().id() + "-" + edge.label() + "-" + edge.inVertex().id();
    } else if (value instanceof Property<?> property) {
      return property.key() + "=" + spell(property.value(), ordered);
    } else if (value instanceof Path path) {
      return path.labels() + spell(path.objects(), true);
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> spell(entry, ordered))
          .sorted()
          .toList()
          .toString();
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return spell(entry.getKey(), ordered) + ":" + spell(entry.getValue(), ordered);
    } else if (value instanceof Collection<?> items) {
      Stream<String> spelled = items.stream().map(item -> spell(item, ordered));
      return (ordered ? spelled : spelled.sorted()).toList().toString();
    } else if (value instanceof Double || value instanceof BigDecimal) {
      return new BigDecimal(value.toString())
          .round(new MathContext(11))
          .stripTrailingZeros()
          .toPlainString();
    }
    return String.valueOf(value);
  }
}
