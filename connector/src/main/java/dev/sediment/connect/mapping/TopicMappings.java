package dev.sediment.connect.mapping;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All the mappings of one topic, in the order of their declaration. */
public final class TopicMappings {
  private final List<Mapping> mappings;

  TopicMappings(List<Mapping> mappings) {
    this.mappings = List.copyOf(mappings);
  }

  /** Maps a plain value that came with no schema, whose producer may leave out null fields. */
  public List<Change> mapSchemaless(@Nullable Object value, Supplier<@Nullable Object> key) {
    return map(value, key, Row.Shape.SPARSE);
  }

  /** Maps a plain value that has every field of its schema. */
  public List<Change> mapComplete(@Nullable Object value, Supplier<@Nullable Object> key) {
    return map(value, key, Row.Shape.COMPLETE);
  }

  private List<Change> map(
      @Nullable Object value, Supplier<@Nullable Object> key, Row.Shape shape) {
    List<Change> changes = new ArrayList<>(mappings.size());
    if (value == null) {
      apply(Row.deleted(key), changes);
    } else if (value instanceof List<?> rows) {
      for (Object row : rows) {
        add(row, rows.size() == 1 ? key : TopicMappings::sharedKey, shape, changes);
      }
    } else {
      add(value, key, shape, changes);
    }
    return changes;
  }

  private void add(
      @Nullable Object value, Supplier<@Nullable Object> key, Row.Shape shape, List<Change> into) {
    if (!(value instanceof Map<?, ?> object)) {
      throw new IllegalArgumentException(
          "a mapped row must be an object, but it is " + Messages.describe(value));
    } else if (!Debezium.isSkipped(object, key)) {
      apply(Debezium.row(object, key, shape), into);
    }
  }

  private void apply(Row row, List<Change> into) {
    for (Mapping mapping : mappings) {
      Change change = mapping.apply(row);
      if (change != null) {
        into.add(change);
      }
    }
  }

  private static Object sharedKey() {
    throw new IllegalArgumentException(
        "the record holds several rows, so its key identifies none of them");
  }
}
