package dev.sediment.storage.internal.layer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A MemTable or a sorted run. Its tables are shards with ascending key ranges. A node key is in at
 * most one shard, but the edges of one entity may span several.
 *
 * <p>Its own tables are those that have direct writes. Its {@link #contributions} and its {@link
 * #ledger} are exposed as separate layers. A segment that has both direct writes and contributions
 * is among the tables of this layer and of its contributions.
 */
public final class Layer {
  /** A layer with no tables. */
  public static final Layer EMPTY = of(List.of(), List.of());

  private final NodeTable[] nodes;
  private final EdgeTable[] edges;
  // The upper key half of each shard's last row, and of each edge shard's first.
  private final long[] lastNode;
  private final long[] firstEdge;
  private final long[] lastEdge;
  private final @Nullable Detaches detaches;
  private final @Nullable Layer contributions;
  private final @Nullable Layer ledger;

  private Layer(
      NodeTable[] nodes,
      long[] lastNode,
      EdgeTable[] edges,
      long[] firstEdge,
      long[] lastEdge,
      @Nullable Detaches detaches,
      @Nullable Layer contributions,
      @Nullable Layer ledger) {
    this.nodes = nodes;
    this.edges = edges;
    this.lastNode = lastNode;
    this.firstEdge = firstEdge;
    this.lastEdge = lastEdge;
    this.detaches = detaches;
    this.contributions = contributions;
    this.ledger = ledger;
  }

  /**
   * A table and the keys that it covers.
   *
   * @param <T> nodes or edges
   * @param table the table
   * @param first no row's upper key half is lower, unsigned
   * @param last none is higher
   */
  public record Shard<T>(T table, long first, long last) {}

  /** Returns the layer of a sorted run. */
  public static Layer of(List<Shard<NodeTable>> nodes, List<Shard<EdgeTable>> edges) {
    return new Layer(
        nodes.stream().map(Shard::table).toArray(NodeTable[]::new),
        nodes.stream().mapToLong(Shard::last).toArray(),
        edges.stream().map(Shard::table).toArray(EdgeTable[]::new),
        edges.stream().mapToLong(Shard::first).toArray(),
        edges.stream().mapToLong(Shard::last).toArray(),
        null,
        null,
        null);
  }

  /** Returns the layer of a MemTable, whose two tables cover all keys. */
  public static Layer of(NodeTable nodes, EdgeTable edges, @Nullable Detaches detaches) {
    long[] top = {-1};
    return new Layer(
        new NodeTable[] {nodes},
        top,
        new EdgeTable[] {edges},
        new long[] {0},
        top,
        detaches,
        null,
        null);
  }

  /** Returns the same direct writes, with these contributions and this ledger. */
  public Layer with(Layer newContributions, Layer newLedger) {
    return new Layer(
        nodes, lastNode, edges, firstEdge, lastEdge, detaches, newContributions, newLedger);
  }

  /** Returns the tables that have {@link Table#parts}. */
  public Layer contributions() {
    return contributions == null ? EMPTY : contributions;
  }

  /** Returns the entries of the ledger, which are node rows. */
  public Layer ledger() {
    return ledger == null ? EMPTY : ledger;
  }

  /** Returns whether it has no tables of its own. */
  public boolean isEmpty() {
    return nodes.length == 0 && edges.length == 0;
  }

  /**
   * Returns one of these for each layer, such as its ledger, and leaves out those that are empty.
   */
  public static Layer[] select(List<Layer> layers, UnaryOperator<Layer> selection) {
    List<Layer> selected = new ArrayList<>(layers.size());
    for (Layer layer : layers) {
      Layer chosen = selection.apply(layer);
      if (!chosen.isEmpty()) {
        selected.add(chosen);
      }
    }
    return selected.toArray(new Layer[0]);
  }

  /** Returns the entities that were detached in it, or null if none was. */
  public @Nullable Detaches detaches() {
    return detaches;
  }

  /** Returns the node shards. */
  public List<NodeTable> nodes() {
    return Arrays.asList(nodes);
  }

  /** Returns the edge shards. */
  public List<EdgeTable> edges() {
    return Arrays.asList(edges);
  }

  /** Returns the only shard that can hold a node, if there is one. */
  public @Nullable NodeTable nodesAt(long high) {
    int shard = firstReaching(lastNode, high);
    return shard < nodes.length ? nodes[shard] : null;
  }

  /** Calls {@link NodeTable#locate} on the key's shard. */
  public void locate(long high) {
    NodeTable table = nodesAt(high);
    if (table != null) {
      table.locate(high);
    }
  }

  /** Returns the number of edge shards. */
  public int edgeShards() {
    return edges.length;
  }

  /** Returns an edge shard. */
  public EdgeTable edgeShard(int shard) {
    return edges[shard];
  }

  /** Returns the first edge shard that can hold rows from this source, if there is one. */
  public @Nullable EdgeTable edgesFrom(long high) {
    int shard = firstShardFrom(high);
    return shardStartsBy(shard, high) ? edges[shard] : null;
  }

  /** Returns the number of the first edge shard that can hold rows from this source. */
  public int firstShardFrom(long high) {
    return firstReaching(lastEdge, high);
  }

  /** Returns whether a shard at or after {@link #firstShardFrom} exists and can hold such rows. */
  public boolean shardStartsBy(int shard, long high) {
    return shard < edges.length && Long.compareUnsigned(firstEdge[shard], high) <= 0;
  }

  /** Returns the number of the first edge shard that can hold a relationship's rows. */
  public int firstShardOf(EdgeIdentity identity) {
    return identity.hasId() ? 0 : firstShardFrom(identity.from().high());
  }

  /** Returns whether a shard at or after {@link #firstShardOf} exists and can hold such rows. */
  public boolean mayHold(int shard, EdgeIdentity identity) {
    return identity.hasId() ? shard < edges.length : shardStartsBy(shard, identity.from().high());
  }

  private static int firstReaching(long[] lasts, long high) {
    int low = 0;
    for (int end = lasts.length; low < end; ) {
      int middle = (low + end) >>> 1;
      if (Long.compareUnsigned(lasts[middle], high) < 0) {
        low = middle + 1;
      } else {
        end = middle;
      }
    }
    return low;
  }
}
