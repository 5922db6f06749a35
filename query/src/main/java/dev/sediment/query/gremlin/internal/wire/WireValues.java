package dev.sediment.query.gremlin.internal.wire;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.REFUSED;

import dev.sediment.query.internal.limits.QueryFailure;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.tinkerpop.gremlin.process.traversal.DT;
import org.apache.tinkerpop.gremlin.process.traversal.GType;
import org.apache.tinkerpop.gremlin.process.traversal.Merge;
import org.apache.tinkerpop.gremlin.process.traversal.Operator;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.Pick;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.SackFunctions;
import org.apache.tinkerpop.gremlin.process.traversal.Scope;
import org.apache.tinkerpop.gremlin.structure.Column;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedEdge;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedVertex;
import org.jspecify.annotations.Nullable;

/** The value constructors and errors that the GraphBinary and GraphSON readers share. */
final class WireValues {
  /** About what one value takes on the heap, with its place in a map, besides any text. */
  static final int VALUE_BYTES = 96;

  /** Values inside values. The parser allows less, but its message is the better one. */
  static final int DEEPEST = 100;

  /** As in a calculation. Converting a longer number takes long, and cannot be stopped. */
  static final int MOST_DIGITS = 10_000;

  private static final List<Class<? extends Enum<?>>> ENUMS =
      List.of(
          SackFunctions.Barrier.class,
          VertexProperty.Cardinality.class,
          Column.class,
          Direction.class,
          DT.class,
          GType.class,
          Merge.class,
          Operator.class,
          Order.class,
          Pick.class,
          Pop.class,
          Scope.class,
          T.class);

  private WireValues() {}

  /** Returns the enum of this name in any letter case, or null if Gremlin has none. */
  static @Nullable Class<? extends Enum<?>> enumNamed(String name) {
    return ENUMS.stream()
        .filter(type -> type.getSimpleName().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  static Enum<?> constant(Class<? extends Enum<?>> type, @Nullable Object name) {
    for (Enum<?> constant : type.getEnumConstants()) {
      if (constant.name().equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("Gremlin has no " + type.getSimpleName() + "." + name);
  }

  /** Gremlin has one type of date, and older drivers send another. */
  static OffsetDateTime date(long epochMillis) {
    return Instant.ofEpochMilli(epochMillis).atOffset(ZoneOffset.UTC);
  }

  static Vertex vertex(@Nullable Object id) {
    return DetachedVertex.build().setId(id(id)).setLabel(Vertex.DEFAULT_LABEL).create();
  }

  static Edge edge(@Nullable Object id, @Nullable Object from, @Nullable Object to) {
    return DetachedEdge.build()
        .setId(id(id))
        .setLabel(Edge.DEFAULT_LABEL)
        .setOutV((DetachedVertex) vertex(from))
        .setInV((DetachedVertex) vertex(to))
        .create();
  }

  static QueryFailure lambda() {
    return new QueryFailure(
        REFUSED, "a lambda is not allowed: the server runs no code; write it with Gremlin's steps");
  }

  static QueryFailure tooDeep() {
    return new QueryFailure(REFUSED, "the request is nested too deeply");
  }

  static QueryFailure tooLong() {
    return new QueryFailure(
        REFUSED, "the request has a number of more than " + MOST_DIGITS + " digits");
  }

  static IllegalArgumentException unsupported(Object type) {
    return new IllegalArgumentException("a request cannot hold a value of the type " + type);
  }

  private static Object id(@Nullable Object id) {
    if (id instanceof String || id instanceof Number) {
      return id;
    }
    throw new IllegalArgumentException("an element's id must be a string or an integer");
  }
}
