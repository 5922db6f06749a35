package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Equivalence;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes whose property equals one of several values, and may be called many times. It
 * uses the store's indexes if they are certain to contain every such node. Otherwise it scans, and
 * on the second call it builds a hash table for the later ones.
 */
public final class PropertyFinder {
  /** Beyond this, numbers that the store's index tells apart can be one float. */
  private static final double EXACT_INTEGERS = 0x1p53;

  private final GraphAccess graph;
  private final Set<String> labels;
  private final String key;
  private final PropertyReader reader;
  private final Account account;
  private final boolean indexed;
  private final @Nullable Field field;
  private @Nullable Boolean mayBeStoredText;
  private int scans;
  private @Nullable Map<Object, List<Node>> table;

  /** Creates one that need not find nodes which lack all of the labels, if there are any. */
  public PropertyFinder(GraphAccess graph, Set<String> labels, String key, Account account) {
    this.graph = graph;
    this.labels = labels;
    this.key = key;
    this.account = account;
    reader = new PropertyReader(graph, key);
    indexed = graph.snapshot().indexedProperties().contains(key);
    field = PropertyReader.fieldOf(key);
  }

  /** Returns, once each, the nodes that have one of these {@link Equivalence#key}s. */
  public NodeSource find(Set<Object> values) {
    if (hasIndexForAll(values)) {
      return NodeSource.concat(values, this::lookUp);
    } else if (++scans == 2) {
      table = buildTable();
    }
    Map<Object, List<Node>> known = table;
    if (known != null) {
      return NodeSource.concat(
          values, value -> NodeSource.of(known.getOrDefault(value, List.of()).iterator()));
    }
    NodeSource all = Labels.scan(graph, labels);
    return () -> {
      Node node;
      while ((node = all.next()) != null && !values.contains(Equivalence.key(reader.read(node)))) {
        Deadline.checkInterrupt();
      }
      return node;
    };
  }

  private boolean hasIndexForAll(Set<Object> values) {
    for (Object value : values) {
      if (!hasIndexFor(value)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasIndexFor(Object value) {
    if (value instanceof String) {
      return indexed || (hasStandIn() && !mayBeStoredText());
    }
    return indexed
        && (value instanceof Boolean
            || (value instanceof Long number && Math.abs((double) number) < EXACT_INTEGERS));
  }

  private boolean hasStandIn() {
    return PropertyReader.hasStandIn(key);
  }

  private boolean mayBeStoredText() {
    if (mayBeStoredText == null) {
      mayBeStoredText = graph.snapshot().mayHaveTextProperty(key);
    }
    return mayBeStoredText;
  }

  private NodeSource lookUp(Object value) {
    if (!(value instanceof String text) || !hasStandIn()) {
      return byProperty(value);
    }
    return indexed
        ? NodeSource.concat(
            List.of(true, false), stored -> stored ? byProperty(text) : byStandIn(text))
        : byStandIn(text);
  }

  private NodeSource byProperty(Object value) {
    return Labels.lookUp(graph, EntityFilter.ALL.property(key, value), entity -> true);
  }

  /** Leaves out the nodes that have the property itself. */
  private NodeSource byStandIn(String text) {
    if (field == null) {
      Node node = graph.find(text);
      return node == null || reader.isStoredIn(node)
          ? NodeSource.EMPTY
          : NodeSource.of(List.of(node).iterator());
    }
    EntityFilter filter =
        switch (field) {
          case CLASS -> EntityFilter.ALL.entityClass(text);
          case FILE -> EntityFilter.ALL.file(text);
          case SOURCE -> EntityFilter.ALL.source(text);
          default -> EntityFilter.ALL.name(text);
        };
    return Labels.lookUp(graph, filter, entity -> entity.properties().get(key) == null);
  }

  /** Returns null if the table does not fit, since the scans still give the answer. */
  private @Nullable Map<Object, List<Node>> buildTable() {
    Map<Object, List<Node>> built = new HashMap<>();
    NodeSource nodes = Labels.scan(graph, labels);
    for (Node node; (node = nodes.next()) != null; Deadline.checkInterrupt()) {
      Object value = Equivalence.key(reader.read(node));
      if (value != null) {
        List<Node> same = built.computeIfAbsent(value, unused -> new ArrayList<>(1));
        long entry =
            same.isEmpty()
                ? 2L * ValueSizes.HASH_ENTRY + ValueSizes.of(value)
                : 2 * ValueSizes.REFERENCE;
        if (!account.tryAdd(entry + node.bytes())) {
          return null;
        }
        same.add(node);
      }
    }
    return built;
  }
}
