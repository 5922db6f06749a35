package dev.sediment.storage.internal.memtable;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Detaches;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.StorageStats;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rows that have not been flushed yet. Only one thread at a time may call it, but any thread
 * may read the layers that it returns.
 */
public final class MemTable {
  static final byte[] NO_TEXT = new byte[0];

  private final MemNodes nodes;
  private final MemEdges edges = new MemEdges();
  private final MemDetaches detaches = new MemDetaches();

  private final List<Attribute> indexed;
  // Both come into being with the first row of a mapping that has a ledger.
  private @Nullable MemTable contributions;
  private @Nullable MemTable ledger;

  /** Creates an empty one. */
  public MemTable(Set<String> indexedProperties) {
    this(Attribute.indexed(indexedProperties));
  }

  private MemTable(List<Attribute> indexed) {
    this.indexed = indexed;
    nodes = new MemNodes(indexed);
  }

  /** Returns the rows that mappings contribute, each with its {@link MemParts}. */
  public MemTable contributions() {
    if (contributions == null) {
      contributions = new MemTable(indexed);
    }
    return contributions;
  }

  /** Returns the entries of the ledger. */
  public MemNodes ledger() {
    if (ledger == null) {
      ledger = new MemTable(List.<Attribute>of());
    }
    return ledger.nodes;
  }

  /** Returns its entities. */
  public MemNodes nodes() {
    return nodes;
  }

  /** Returns its relationships. */
  public MemEdges edges() {
    return edges;
  }

  /** Marks all relationships so far that touch an entity as gone; see {@link Detaches}. */
  public void detach(EntityKey key) {
    detaches.add(key, edges.size());
  }

  /** Returns whether it has a detach mark. */
  public boolean hasDetaches() {
    return !detaches.isEmpty();
  }

  /** Indexes what has been appended. This must come before {@link #layer} and {@link #size}. */
  public void link() {
    nodes.link();
    edges.link();
    detaches.link();
    if (contributions != null) {
      contributions.link();
    }
    if (ledger != null) {
      ledger.link();
    }
  }

  /** Returns the rows so far, without copying them. Later appends do not show in it. */
  public Layer layer() {
    Layer direct = Layer.of(nodes.version(), edges.version(), detaches.version());
    if (contributions == null && ledger == null) {
      return direct;
    }
    return (nodes.size() + edges.size() == 0 ? Layer.EMPTY : direct)
        .with(
            contributions == null ? Layer.EMPTY : contributions.layer(),
            ledger == null ? Layer.EMPTY : ledger.layer());
  }

  /**
   * Returns the graph's rows, and the heap that they, the ledger and the indexes have allocated.
   */
  public StorageStats.Layer size() {
    long bytes =
        nodes.bytes()
            + edges.bytes()
            + detaches.bytes()
            + (ledger == null ? 0 : ledger.size().bytes());
    StorageStats.Layer more =
        contributions == null ? new StorageStats.Layer(0, 0, 0) : contributions.size();
    return new StorageStats.Layer(
        nodes.size() + more.nodeRows(), edges.size() + more.edgeRows(), bytes + more.bytes());
  }

  static byte[] utf8(@Nullable String text) {
    return text == null ? NO_TEXT : text.getBytes(UTF_8);
  }

  static int[] newestFirst(int size) {
    int[] rows = new int[size];
    Arrays.setAll(rows, i -> size - 1 - i);
    return rows;
  }
}
