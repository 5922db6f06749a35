package dev.sediment.query;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.Walker;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Breadth-first search and shortest path on one snapshot. No search passes through an entity that
 * is deleted or missing. Instances are immutable and thread-safe; each {@code with} method returns
 * a copy. The caller closes the snapshot, after it has read the results.
 *
 * <pre>{@code
 * Traversal flights = Traversal.on(snapshot).withTypes(Set.of("route"));
 * flights.reach("airport:AUS", 2).forEach(System.out::println);
 * flights.shortestPath("airport:AUS", "airport:SYD");
 * }</pre>
 *
 * <p>A search uses the store's topology index once that is built. It uses at most 40 bytes of heap
 * for each entity that it has visited. {@link #reach} visits at most about twice as many entities
 * as it has returned, even from an entity with millions of relationships.
 *
 * <p>A search throws {@link MemoryLimitException} if it exceeds its memory limit, and {@link
 * IllegalArgumentException} if its depth is negative. If its thread is interrupted, it throws
 * {@link java.util.concurrent.CancellationException} and leaves the interrupt flag set.
 */
public final class Traversal {
  private final Snapshot snapshot;
  private final Direction direction;
  private final Set<String> types;
  private final long memoryLimit;
  private final LongConsumer memoryObserver;

  private Traversal(
      Snapshot snapshot,
      Direction direction,
      Set<String> types,
      long memoryLimit,
      LongConsumer memoryObserver) {
    this.snapshot = snapshot;
    this.direction = direction;
    this.types = types;
    this.memoryLimit = memoryLimit;
    this.memoryObserver = memoryObserver;
  }

  /**
   * Returns a traversal that follows outgoing relationships of any type. Each of its searches may
   * use a quarter of the maximum heap.
   */
  public static Traversal on(Snapshot snapshot) {
    return new Traversal(
        snapshot, Direction.OUT, Set.of(), Runtime.getRuntime().maxMemory() / 4, bytes -> {});
  }

  /** Returns a copy that follows relationships in this direction. */
  public Traversal withDirection(Direction value) {
    return new Traversal(snapshot, value, types, memoryLimit, memoryObserver);
  }

  /**
   * Returns a copy that follows only relationships of these types. An empty set allows every type.
   */
  public Traversal withTypes(Set<String> value) {
    return new Traversal(snapshot, direction, Set.copyOf(value), memoryLimit, memoryObserver);
  }

  /**
   * Returns a copy in which a search throws {@link MemoryLimitException} if it needs more than this
   * many bytes of heap.
   */
  public Traversal withMemoryLimit(long bytes) {
    return new Traversal(snapshot, direction, types, bytes, memoryObserver);
  }

  /**
   * Returns a copy that reports each search's memory use. Whenever that is about to change, the
   * observer receives the new total in bytes. The observer may throw to stop the search, so it can
   * make several searches share one budget.
   */
  public Traversal withMemoryObserver(LongConsumer observer) {
    return new Traversal(snapshot, direction, types, memoryLimit, observer);
  }

  /**
   * Returns the entities that are at most {@code depth} relationships away from the entity with the
   * id {@code from}. Each appears once, nearest first, and the start is not included. The stream is
   * lazy, has the same order on every call, and is empty if the start does not exist.
   */
  public Stream<Reached> reach(String from, int depth) {
    Walker walker = walker(snapshot.stableNumbered().orElse(null), direction);
    return StreamSupport.stream(new BreadthFirst(walker, from, checked(depth), newMemory()), false);
  }

  /** Counts what {@link #reach} would return, without reading the entities. */
  public long countReach(String from, int depth) {
    NumberedGraph graph = snapshot.numbered().orElse(null);
    return graph == null
        ? new BreadthFirst(snapshot.walker(direction, types), from, checked(depth), newMemory())
            .count()
        : new ReachCount(graph, graph.adjacency(direction, types), newMemory())
            .from(from, checked(depth));
  }

  /**
   * Finds a path with the fewest relationships between two entity ids. The result is empty if there
   * is no path or if either entity does not exist. The path from an entity to itself has no
   * relationships.
   */
  public Optional<GraphPath> shortestPath(String from, String to) {
    return shortestPath(from, to, Integer.MAX_VALUE);
  }

  /** Finds a shortest path, if there is one of at most {@code maxDepth} relationships. */
  public Optional<GraphPath> shortestPath(String from, String to, int maxDepth) {
    Direction backwards =
        switch (direction) {
          case OUT -> Direction.IN;
          case IN -> Direction.OUT;
          case BOTH -> Direction.BOTH;
        };
    NumberedGraph graph = snapshot.stableNumbered().orElse(null);
    ShortestPath search =
        new ShortestPath(walker(graph, direction), walker(graph, backwards), newMemory());
    Supplier<Optional<GraphPath>> find = () -> search.find(from, to, checked(maxDepth));
    return graph == null ? find.get() : graph.hold(find);
  }

  private Walker walker(@Nullable NumberedGraph graph, Direction way) {
    return graph == null
        ? snapshot.walker(way, types)
        : new NumberWalker(graph, graph.adjacency(way, types));
  }

  private SearchMemory newMemory() {
    return new SearchMemory(memoryLimit, memoryObserver);
  }

  private static int checked(int depth) {
    if (depth < 0) {
      throw new IllegalArgumentException("depth " + depth + " is negative");
    }
    return depth;
  }
}
