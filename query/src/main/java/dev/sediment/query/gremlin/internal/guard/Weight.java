package dev.sediment.query.gremlin.internal.guard;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.TOO_LARGE;

import dev.sediment.query.gremlin.internal.structure.StoredEdge;
import dev.sediment.query.gremlin.internal.structure.StoredElement;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.model.Relationship;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.jspecify.annotations.Nullable;

/**
 * The size of a value when it is fully expanded, with shared parts counted each time they appear.
 * This is the cost of copying, hashing, comparing or printing it, and can far exceed its size on
 * the heap: pairs of pairs, nested forty deep, fit in a few kilobytes.
 */
public final class Weight {
  private static final int ITEM = 24;
  private static final int DEEPEST = 400;

  private final GremlinBudget budget;
  private long bytes;

  private Weight(GremlinBudget budget) {
    this.budget = budget;
  }

  /** Weighs a value, and throws if no query may have one so heavy or so deep. */
  public static long of(@Nullable Object value, GremlinBudget budget) {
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

  private void add(@Nullable Object value, int depth) {
    if (depth > DEEPEST) {
      throw new QueryFailure(TOO_LARGE, "a value is nested more than " + DEEPEST + " levels deep");
    }
    bytes += ITEM;
    if (value instanceof StoredElement element) {
      bytes += element instanceof StoredEdge edge ? ends(edge) : element.id().length();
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

  private static long ends(StoredEdge edge) {
    Relationship relationship = edge.relationship();
    String id = relationship.givenId();
    return (long) relationship.from().length()
        + relationship.type().length()
        + relationship.to().length()
        + (id == null ? 0 : id.length());
  }
}
