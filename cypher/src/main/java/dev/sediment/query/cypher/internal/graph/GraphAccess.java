package dev.sediment.query.cypher.internal.graph;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Element;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One query's access to a snapshot. An empty set of types matches every type. It is not
 * thread-safe.
 */
public interface GraphAccess {
  /**
   * Returns the quickest access that a snapshot has now.
   *
   * @param whileSlow runs now and then while a query reads without the topology index
   */
  static GraphAccess of(Snapshot snapshot, Runnable whileSlow) {
    return snapshot
        .numbered()
        .<GraphAccess>map(graph -> new NumberAccess(snapshot, graph))
        .orElseGet(() -> new RecordAccess(snapshot, whileSlow));
  }

  Snapshot snapshot();

  /** Runs work that reads much, as {@link NumberedGraph#hold} does. */
  <T extends @Nullable Object> T hold(Supplier<T> work);

  /** Finds a node by its id. */
  @Nullable Node find(String id);

  /** Returns the node of an entity that was read from the snapshot. */
  Node node(Entity entity);

  /** Starts a scan of the nodes of these types. */
  NodeSource nodes(Set<String> types);

  /** Returns a reusable cursor over a node's edges of these types. */
  Neighbours neighbours(Direction direction, Set<String> types);

  /**
   * Returns what reads one key of the {@code properties} of nodes and edges, with null for an
   * absent one.
   */
  Function<Element, @Nullable Object> storedProperty(String key);

  /** Returns an empty index, which adds its heap to an account. */
  NodeIndex newIndex(Account account);

  /** Returns whether its estimates come from the graph, and are no mere guesses. */
  boolean hasCounts();

  /** Returns roughly how many nodes have these types. */
  long estimateNodes(Set<String> types);

  /** Returns roughly how many edges have these types. */
  long estimateEdges(Set<String> types);

  /** Returns a number that stays the same while the estimates do, within a factor of about two. */
  int scale();
}
