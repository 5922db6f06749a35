package dev.sediment.query.gremlin.internal.run;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.gremlin.internal.structure.StoredEdge;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.gremlin.internal.structure.StoredVertex;
import dev.sediment.schemas.EventJson;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.Tree;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalMetrics;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.jspecify.annotations.Nullable;

/** Writes one result as JSON. A vertex or an edge takes the form of its record. */
final class ResultJson {
  private final StoredGraph graph;
  private final JsonGenerator out;

  ResultJson(StoredGraph graph, JsonGenerator out) {
    this.graph = graph;
    this.out = out;
  }

  void write(@Nullable Object value) throws IOException {
    if (value == null
        || value instanceof String
        || value instanceof Boolean
        || value instanceof Number) {
      out.writeObject(value);
    } else if (value instanceof Vertex || value instanceof Edge) {
      writeRecord(graph.own((Element) value));
    } else if (value instanceof Property<?> property) {
      writePair(property.key(), "value", property.value());
    } else if (value instanceof Path path) {
      Map<String, Object> parts = new LinkedHashMap<>();
      parts.put("labels", path.labels());
      parts.put("objects", path.objects());
      writeMap(parts);
    } else if (value instanceof Tree<?> tree) {
      writePairs(tree, "children");
    } else if (value instanceof Map<?, ?> map) {
      writeMap(map);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      writeMap(Collections.singletonMap(entry.getKey(), entry.getValue()));
    } else if (value instanceof Iterable<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item);
      }
      out.writeEndArray();
    } else if (value instanceof TraversalMetrics profile) {
      write(Profiles.describe(profile.getMetrics()));
    } else {
      out.writeString(text(value));
    }
  }

  private void writeRecord(Element element) throws IOException {
    if (element instanceof StoredVertex vertex) {
      graph.beforeParsing(vertex.stored());
      EventJson.write(out, vertex.entity());
    } else if (element instanceof StoredEdge edge) {
      graph.beforeParsing(edge.stored());
      EventJson.write(out, edge.relationship());
    } else {
      throw new IllegalStateException("the graph has no " + element);
    }
  }

  /** Writes an object where each key has a name of its own, and otherwise a list of pairs. */
  private void writeMap(Map<?, ?> map) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    for (Object key : map.keySet()) {
      if (key instanceof Iterable
          || key instanceof Map
          || key instanceof Map.Entry
          || key instanceof Property
          || !names.add(name(key, map))) {
        writePairs(map, "value");
        return;
      }
    }
    out.writeStartObject();
    Iterator<String> name = names.iterator();
    for (Object value : map.values()) {
      out.writeFieldName(name.next());
      write(value);
    }
    out.writeEndObject();
  }

  private void writePairs(Map<?, ?> map, String valueName) throws IOException {
    out.writeStartArray();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      writePair(entry.getKey(), valueName, entry.getValue());
    }
    out.writeEndArray();
  }

  private void writePair(@Nullable Object key, String valueName, @Nullable Object value)
      throws IOException {
    out.writeStartObject();
    out.writeFieldName("key");
    write(key);
    out.writeFieldName(valueName);
    write(value);
    out.writeEndObject();
  }

  /** Rows often have a property called id, which must not hide the element's own. */
  private static String name(@Nullable Object key, Map<?, ?> map) {
    if (key instanceof T token && map.containsKey(token.name())) {
      return "T." + token.name();
    }
    return text(key instanceof Element element ? element.id() : key);
  }

  private static String text(@Nullable Object value) {
    return value instanceof OffsetDateTime time
        ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time)
        : String.valueOf(value);
  }
}
