package dev.sediment.query.gremlin;

import static dev.sediment.query.gremlin.GremlinException.Reason.TOO_LARGE;

import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.jspecify.annotations.Nullable;

/**
 * The size of a value when it is spelled out, with shared parts counted each time they appear. That
 * is what it costs to copy, hash, compare or print it, and it can be vastly more than it holds: a
 * pair of pairs of pairs, forty deep, fits in a few kilobytes.
 */
final class Weight {
  private static final int ITEM = 24;
  private static final int DEEPEST = 400;
  private static final int SMALL_JSON = 4096;

  private final Budget budget;
  private long bytes;

  private Weight(Budget budget) {
    this.budget = budget;
  }

  /** Weighs a value, and throws if no query may have one so heavy or so deep. */
  static long of(@Nullable Object value, Budget budget) {
    Weight weight = new Weight(budget);
    weight.add(value, 0);
    return weight.bytes;
  }

  static long ofNumber(Number number) {
    if (number instanceof BigDecimal decimal) {
      return 2L * ITEM + decimal.precision();
    }
    return number instanceof BigInteger integer ? 2 * ITEM + integer.bitLength() / 3 : ITEM;
  }

  /** Bounds the heap needed to parse properties. Each of {@code [{},{},…]} becomes a map, twice. */
  static long parsed(PropertyMap properties) {
    ByteBuffer json = properties.utf8();
    long bytes = 4L * json.limit();
    if (json.limit() > SMALL_JSON) {
      for (int i = 0; i < json.limit(); i++) {
        byte next = json.get(i);
        bytes += next == '{' || next == '[' || next == ':' ? 96 : next == ',' ? 32 : 0;
      }
    }
    return bytes;
  }

  private void add(@Nullable Object value, int depth) {
    if (depth > DEEPEST) {
      throw new GremlinException(TOO_LARGE, "a value is nested more than " + DEEPEST + " deep");
    }
    bytes += ITEM;
    if (value instanceof StoredElement element) {
      bytes += element instanceof RelationshipEdge edge ? ends(edge) : element.id().length();
    } else if (value instanceof String text) {
      bytes += text.length();
    } else if (value instanceof Number number) {
      bytes += ofNumber(number) - ITEM;
    } else if (value instanceof Property<?> property) {
      add(property.key(), depth + 1);
      add(property.value(), depth + 1);
    } else if (value instanceof Element detached) {
      add(detached.id(), depth + 1);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      add(entry.getKey(), depth + 1);
      add(entry.getValue(), depth + 1);
    } else if (value instanceof Map<?, ?> map) {
      map.forEach(
          (key, item) -> {
            add(key, depth + 1);
            add(item, depth + 1);
          });
    } else if (value instanceof Iterable<?> items) {
      items.forEach(item -> add(item, depth + 1));
    } else if (value instanceof Object[] items) {
      add(Arrays.asList(items), depth);
    }
    if (bytes > budget.largestValue()) {
      throw budget.overMemory();
    }
  }

  private static long ends(RelationshipEdge edge) {
    Relationship relationship = edge.relationship();
    String id = relationship.givenId();
    return (long) relationship.from().length()
        + relationship.type().length()
        + relationship.to().length()
        + (id == null ? 0 : id.length());
  }
}
