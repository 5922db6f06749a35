package dev.sediment.query.gremlin.internal.run;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.FAILED;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.internal.limits.QueryFailure;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.process.remote.traversal.DefaultRemoteTraverser;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.MutablePath;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.Tree;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalMetrics;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedEdge;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedProperty;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedVertexProperty;
import org.jspecify.annotations.Nullable;

/**
 * Copies one result into what TinkerPop's serializers write and every driver reads. Elements are
 * detached from the graph, and decimals become doubles.
 */
final class DriverValues {
  /** About what the copy of one value takes, with its place in a map. Text is shared. */
  private static final int VALUE_BYTES = 64;

  /** An element has a map of properties, and an edge two vertices besides. */
  private static final int VALUES_IN_ELEMENT = 4;

  private final StoredGraph graph;
  private final GremlinBudget budget;
  private final boolean withProperties;
  private final Set<DataType> unreadable;
  private long values;

  DriverValues(
      StoredGraph graph, GremlinBudget budget, boolean withProperties, Set<DataType> unreadable) {
    this.graph = graph;
    this.budget = budget;
    this.withProperties = withProperties;
    this.unreadable = unreadable;
  }

  @Nullable Object copy(@Nullable Object value) {
    // The budget cannot see the copy, so this asks for the total.
    values += value instanceof Element ? VALUES_IN_ELEMENT : 1;
    budget.reserve(values, VALUE_BYTES);
    if (value instanceof BigDecimal decimal) {
      return decimal.doubleValue();
    } else if (value == null || isScalar(value)) {
      return value;
    } else if (value instanceof Traverser<?> traverser) {
      return new DefaultRemoteTraverser<>(copy(traverser.get()), traverser.bulk());
    } else if (value instanceof Vertex vertex) {
      return vertex((Vertex) graph.own(vertex));
    } else if (value instanceof Edge edge) {
      return edge((Edge) graph.own(edge));
    } else if (value instanceof VertexProperty<?> property) {
      return vertexProperty(property);
    } else if (value instanceof Property<?> property) {
      return property(property);
    } else if (value instanceof Path path) {
      Path copy = MutablePath.make();
      path.forEach((object, labels) -> copy.extend(copy(object), labels));
      return copy;
    } else if (value instanceof Map<?, ?> map) {
      return map(map);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return map(Collections.singletonMap(entry.getKey(), entry.getValue()));
    } else if (value instanceof Iterable<?> items) {
      return collection(items);
    } else if (value instanceof TraversalMetrics profile) {
      return unreadable.contains(DataType.TRAVERSALMETRICS)
          ? Profiles.describe(profile.getMetrics())
          : Profiles.copy(profile);
    }
    return value.toString();
  }

  private static boolean isScalar(Object value) {
    return value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof Enum
        || value instanceof OffsetDateTime
        || value instanceof UUID;
  }

  private Vertex vertex(Vertex vertex) {
    DriverVertex copy = bare(vertex);
    if (withProperties) {
      vertex.properties().forEachRemaining(each -> copy.add(vertexProperty(each)));
    }
    return copy;
  }

  private DetachedEdge edge(Edge edge) {
    DetachedEdge.Builder copy =
        DetachedEdge.build()
            .setId(copy(edge.id()))
            .setLabel(edge.label())
            .setOutV(bare(edge.outVertex()))
            .setInV(bare(edge.inVertex()));
    if (withProperties) {
      edge.properties().forEachRemaining(each -> copy.addProperty(property(each)));
    }
    return copy.create();
  }

  private static DriverVertex bare(Vertex vertex) {
    return new DriverVertex(vertex.id().toString(), vertex.label());
  }

  private DetachedVertexProperty<?> vertexProperty(VertexProperty<?> property) {
    return DetachedVertexProperty.build()
        .setId(copy(property.id()))
        .setLabel(property.key())
        .setValue(copy(property.value()))
        .create();
  }

  private Property<?> property(Property<?> property) {
    return new DetachedProperty<>(property.key(), copy(property.value()));
  }

  @SuppressWarnings({
    "unchecked",
    "rawtypes"
  }) // The values of a tree are trees, as their copies are.
  private Map<?, ?> map(Map<?, ?> map) {
    Map<@Nullable Object, @Nullable Object> copy =
        map instanceof Tree && !unreadable.contains(DataType.TREE)
            ? new Tree()
            : new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = copy(entry.getKey());
      if (copy.containsKey(key)) {
        throw new QueryFailure(
            FAILED,
            "two keys of a map are both "
                + key
                + " once their decimals are doubles; convert them with asNumber(GType.DOUBLE)"
                + " before grouping");
      }
      copy.put(key, copy(entry.getValue()));
    }
    return copy;
  }

  private Collection<?> collection(Iterable<?> items) {
    if (items instanceof BulkSet<?> bulked) {
      BulkSet<@Nullable Object> copy = new BulkSet<>();
      bulked.forEach((item, bulk) -> copy.add(copy(item), bulk));
      return copy;
    }
    Collection<@Nullable Object> copy =
        items instanceof Set ? new LinkedHashSet<>() : new ArrayList<>();
    items.forEach(item -> copy.add(copy(item)));
    return copy;
  }
}
