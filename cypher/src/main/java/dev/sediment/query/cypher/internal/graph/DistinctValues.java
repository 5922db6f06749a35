package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Equivalence;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A set of values, compared by {@link Equivalence}, that charges its memory to the query. */
public final class DistinctValues {
  private final GraphAccess graph;
  private final Account account;
  private @Nullable NodeIndex nodes;
  private @Nullable Set<@Nullable Object> others;
  private @Nullable Object @Nullable [] lastRow;

  public DistinctValues(GraphAccess graph, Account account) {
    this.graph = graph;
    this.account = account;
  }

  /** Adds a value, and returns whether it is new. */
  public boolean add(@Nullable Object value) {
    if (value instanceof Node node) {
      if (nodes == null) {
        nodes = graph.newIndex(account);
      }
      int size = nodes.size();
      return nodes.add(node) == size;
    }
    boolean added = others().add(Equivalence.key(value));
    if (added) {
      account.add(ValueSizes.HASH_ENTRY + ValueSizes.of(value));
    }
    return added;
  }

  /** Adds a row of several values, and returns whether it is new. If so, it keeps the array. */
  public boolean addRow(@Nullable Object[] row) {
    boolean added = others().add(Equivalence.keyOfRow(row));
    if (added) {
      account.add(
          ValueSizes.HASH_ENTRY + 4 * ValueSizes.REFERENCE + ValueSizes.ofRow(row, lastRow));
      lastRow = row;
    }
    return added;
  }

  private Set<@Nullable Object> others() {
    if (others == null) {
      account.add(3L * ValueSizes.HASH_ENTRY);
      others = new HashSet<>();
    }
    return others;
  }
}
