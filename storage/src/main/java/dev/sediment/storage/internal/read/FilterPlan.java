package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.EntityFilter.Condition;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Picks the condition of a filter that drives the scan. The choice depends only on the kinds of the
 * conditions, not on statistics or on which index files exist, so that a snapshot always returns
 * results in the same order.
 */
final class FilterPlan {
  private FilterPlan() {}

  /** Returns a scan of at least the entities that match. */
  static NodeScan scan(
      Layer[] layers,
      @Nullable Contributions contributions,
      EntityFilter filter,
      Set<String> indexedProperties) {
    return filter.conditions().stream()
        .min(Comparator.comparingInt(condition -> rank(condition, indexedProperties)))
        .map(condition -> scan(layers, contributions, condition))
        .orElseGet(() -> new NodeScan(layers, contributions));
  }

  private static NodeScan scan(
      Layer[] layers, @Nullable Contributions contributions, Condition condition) {
    Attribute attribute = attributeOf(condition);
    Set<Text> keys = new HashSet<>();
    condition.values().forEach(value -> keys.add(attribute.keyOfValue(value)));
    keys.remove(Text.EMPTY);
    return new NodeScan(layers, contributions, attribute, keys);
  }

  /** Lower for what is usually more selective. */
  private static int rank(Condition condition, Set<String> indexedProperties) {
    return switch (condition.subject()) {
      case NAME -> 0;
      case PROPERTY -> indexedProperties.contains(condition.property()) ? 1 : 6;
      case FILE -> 2;
      case TYPE -> 3;
      case CLASS -> 4;
      case SOURCE -> 5;
    };
  }

  private static Attribute attributeOf(Condition condition) {
    return switch (condition.subject()) {
      case NAME -> Attribute.of(NodeColumn.NAME);
      case PROPERTY -> Attribute.ofProperty(condition.property());
      case FILE -> Attribute.of(NodeColumn.FILE);
      case TYPE -> Attribute.of(NodeColumn.TYPE);
      case CLASS -> Attribute.of(NodeColumn.CLASS);
      case SOURCE -> Attribute.of(NodeColumn.SOURCE);
    };
  }
}
