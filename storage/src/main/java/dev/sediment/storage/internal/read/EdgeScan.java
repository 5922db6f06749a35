package dev.sediment.storage.internal.read;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.layer.Detaches;
import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.EntityKey;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over the current rows of relationships, including dangling ones: either all of them, or
 * those of one entity. It reads one layer after another, and returns a row only if no newer one
 * replaces it. So it sorts nothing, needs a fixed amount of memory, and reads no further than the
 * caller does.
 *
 * <p>It reads the direct writes first, and then the contributions. Of those it returns the row of
 * each relationship's winning part, unless the relationship was also written directly.
 */
public final class EdgeScan {
  private enum Source {
    ALL,
    OUTGOING,
    INCOMING
  }

  /**
   * Where a relationship's current version is, which way it goes, and its parts if it has no direct
   * write.
   */
  record Found(int layer, EdgeTable table, int row, boolean outgoing, List<Part> parts) {}

  private static final int FILTER_WORDS = 64;
  private static final int REPORTED_DEAD_ROWS = 1024;

  private final Layer[] direct;
  private final @Nullable Contributions contributions;
  private final Set<Text> types;
  private final Set<Text> sources;
  private final boolean anyDetaches;
  private final LongAdder deadRowsRead;
  // The layers with direct writes, and then those of the contributions.
  private Layer[] layers;
  private boolean inContributions;
  private List<Part> parts = List.of();
  private Source source = Source.ALL;
  private Direction direction = Direction.OUT;
  private long high;
  private long low;

  private int layer;
  private int nextShard;
  // Where the entity was detached in this layer, if it was. Older rows and layers are dead.
  private int detachedAtRow = Detaches.NEVER;
  private int deadRowsPassed;

  // A bit, by hash, for the far end of each of the entity's rows so far. A row can have been
  // replaced by its ends only if its bit was set before it came.
  private long @Nullable [] farEndsSeen;
  private @Nullable EdgeTable table;
  private Rows rows = Rows.NONE;
  private int row;

  /** Starts before all relationships of these types, skipping tables without these sources. */
  EdgeScan(
      Layer[] layers,
      @Nullable Contributions contributions,
      Set<Text> types,
      Set<Text> sources,
      LongAdder deadRowsRead) {
    this.deadRowsRead = deadRowsRead;
    this.direct = layers;
    this.layers = layers;
    this.contributions = contributions;
    this.types = types;
    // A merged relationship may have its source from any part.
    this.sources = contributions == null ? sources : Set.of();
    boolean any = false;
    for (Layer each : layers) {
      any |= each.detaches() != null;
    }
    anyDetaches = any;
    restart(Source.ALL);
  }

  /** Starts again, before the relationships of one entity. */
  public EdgeScan at(long entityHigh, long entityLow, Direction newDirection) {
    high = entityHigh;
    low = entityLow;
    direction = newDirection;
    layers = direct;
    inContributions = false;
    parts = List.of();
    restart(direction == Direction.IN ? Source.INCOMING : Source.OUTGOING);
    return this;
  }

  /** Moves to the next relationship. Returns false at the end. */
  public boolean next() {
    do {
      // A MemTable gives an entity's rows newest first.
      while ((row = rows.next()) != Rows.END && row >= detachedAtRow) {
        Interrupts.check();
        if (inContributions ? hasWinningPart(table()) : hasCurrentWrite(table())) {
          return true;
        }
      }
    } while (nextTable());
    return false;
  }

  /** Returns whether the relationship leaves the entity, rather than reaches it. */
  public boolean isOutgoing() {
    return source != Source.INCOMING;
  }

  /** Returns the upper half of the key at the other end. */
  public long farHigh() {
    return isOutgoing() ? table().toHigh(row) : table().fromHigh(row);
  }

  /** Returns the lower half of the key at the other end. */
  public long farLow() {
    return isOutgoing() ? table().toLow(row) : table().fromLow(row);
  }

  /** Returns the key of the entity that the relationship leaves. */
  public EntityKey from() {
    return table().from(row);
  }

  /** Returns the table of the row that it stands at. */
  public EdgeTable table() {
    return requireNonNull(table);
  }

  /** Returns that row. */
  public int row() {
    return row;
  }

  /** Returns whether the row alone gives what {@link #fold} does. */
  public boolean isWhole() {
    return inContributions
        ? Contributions.areColumns(parts, table(), row)
        : table().kind(row) == RowKind.PUT
            && (contributions == null || contributions.liveOfEdge(table().identity(row)).isEmpty());
  }

  /** Returns the whole relationship. */
  public EdgeRow fold() {
    return fold(found());
  }

  /** Returns the whole of a relationship that it has passed. */
  EdgeRow fold(Found found) {
    if (!found.parts().isEmpty()) {
      return requireNonNull(Contributions.edge(null, found.parts()));
    }
    EdgeRow edge =
        EdgeVersions.fold(direct, found.layer(), found.table(), found.row(), FoldScope.ALL);
    return contributions == null
        ? edge
        : requireNonNull(Contributions.edge(edge, contributions.liveOfEdge(edge.identity())));
  }

  /** Returns the relationship in a form that outlasts the next step. */
  Found found() {
    return new Found(layer, table(), row, isOutgoing(), parts);
  }

  private boolean hasCurrentWrite(EdgeTable edges) {
    boolean mayBeReplaced = source == Source.ALL || noteFarEnd();
    int kind = edges.kind(row);
    if (kind == RowKind.ABSENT || (kind != RowKind.TOMBSTONE && !isWanted(edges))) {
      return false;
    } else if (kind == RowKind.TOMBSTONE || !isCurrent(edges, mayBeReplaced)) {
      passDeadRow(edges);
      return false;
    }
    return !(anyDetaches && EdgeVersions.isDetached(layers, layer, edges, row));
  }

  private boolean hasWinningPart(EdgeTable edges) {
    if (edges.parts(row).isEmpty() || !isWanted(edges)) {
      return false;
    }
    EdgeIdentity identity = edges.identity(row);
    parts = requireNonNull(contributions).liveOfEdge(identity, layer, edges, row);
    if (parts.stream().noneMatch(part -> part.isAt(edges, row))) {
      passDeadRow(edges);
      return false;
    }
    return parts.get(0).isAt(edges, row) && !new EdgeVersions(direct, identity).findAttached();
  }

  private void restart(Source newSource) {
    source = newSource;
    rows = Rows.NONE;
    farEndsSeen = null;

    enter(0);
  }

  private void enter(int newLayer) {
    layer = newLayer;
    boolean byRange = source == Source.OUTGOING && layer < layers.length;
    nextShard = byRange ? layers[layer].firstShardFrom(high) : 0;
    Detaches detaches =
        anyDetaches && source != Source.ALL && layer < layers.length
            ? layers[layer].detaches()
            : null;
    detachedAtRow = detaches == null ? Detaches.NEVER : detaches.rowsBefore(high, low);
  }

  private void enterNextLayer() {
    enter(detachedAtRow == Detaches.NEVER ? layer + 1 : layers.length);
  }

  /** Reports the dead rows of runs that hops pass, so that compaction can judge what they cost. */
  private void passDeadRow(EdgeTable edges) {
    if (source != Source.ALL && !edges.versioned() && ++deadRowsPassed == REPORTED_DEAD_ROWS) {
      deadRowsRead.add(REPORTED_DEAD_ROWS);
      deadRowsPassed = 0;
    }
  }

  private boolean nextTable() {
    for (; layer < layers.length; enterNextLayer()) {
      Layer shards = layers[layer];
      while (source == Source.OUTGOING
          ? shards.shardStartsBy(nextShard, high)
          : nextShard < shards.edgeShards()) {
        EdgeTable candidate = shards.edgeShard(nextShard++);
        rows = rowsOf(candidate);
        if (!Rows.NONE.equals(rows)
            && mayHold(candidate, EdgeColumn.TYPE, types)
            && mayHold(candidate, EdgeColumn.SOURCE, sources)) {
          table = candidate;
          return true;
        }
      }
    }
    rows = Rows.NONE;
    if (source == Source.OUTGOING && direction == Direction.BOTH) {
      restart(Source.INCOMING);
      return true;
    } else if (contributions != null && !inContributions) {
      inContributions = true;
      layers = contributions.layers;
      restart(source == Source.INCOMING && direction == Direction.BOTH ? Source.OUTGOING : source);
      return true;
    }
    return false;
  }

  /** As for nodes, the oldest layer has most keys, so its filters would only add work. */
  private Rows rowsOf(EdgeTable candidate) {
    boolean oldest = layer == layers.length - 1;
    return switch (source) {
      case ALL -> Rows.range(0, candidate.size());
      case OUTGOING ->
          oldest || candidate.mayLeave(high, low) ? candidate.outgoing(high, low) : Rows.NONE;
      case INCOMING ->
          oldest || candidate.mayReach(high, low) ? candidate.incoming(high, low) : Rows.NONE;
    };
  }

  private static boolean mayHold(EdgeTable candidate, EdgeColumn column, Set<Text> values) {
    return values.isEmpty() || candidate.mayHold(column, values);
  }

  private boolean isWanted(EdgeTable edges) {
    boolean loopSeenBefore =
        source == Source.INCOMING
            && direction == Direction.BOTH
            && edges.fromLow(row) == low
            && edges.fromHigh(row) == high;
    return !loopSeenBefore && (types.isEmpty() || types.contains(edges.text(row, EdgeColumn.TYPE)));
  }

  /**
   * Returns whether an earlier row may have had this row's far end, and notes it for later ones.
   */
  private boolean noteFarEnd() {
    boolean mayReplace = layer < layers.length - 1 || table().versioned();
    long[] seen = farEndsSeen;
    if (seen == null) {
      if (!mayReplace) {
        return false;
      }
      seen = new long[FILTER_WORDS];
      farEndsSeen = seen;
    }
    long far = farLow();
    int word = (int) (far >>> 6) & (FILTER_WORDS - 1);
    boolean wasSeen = (seen[word] & 1L << far) != 0;
    seen[word] |= mayReplace ? 1L << far : 0;
    return wasSeen;
  }

  private boolean isCurrent(EdgeTable edges, boolean mayBeReplaced) {
    if (edges.hasId(row)) {
      return !EdgeVersions.idSuperseded(layers, layer, edges, row);
    }
    if (!mayBeReplaced || (layer == 0 && !edges.versioned())) {
      return true;
    }
    EntityKey from = edges.from(row);
    EntityKey to = edges.to(row);
    Text type = edges.text(row, EdgeColumn.TYPE);
    for (int newer = 0; newer < layer; newer++) {
      if (holds(layers[newer], from, to, type)) {
        return false;
      }
    }
    return !edges.versioned() || edges.find(from, to, type) == row;
  }

  private static boolean holds(Layer layer, EntityKey from, EntityKey to, Text type) {
    for (int shard = layer.firstShardFrom(from.high());
        layer.shardStartsBy(shard, from.high());
        shard++) {
      if (layer.edgeShard(shard).find(from, to, type) != Rows.END) {
        return true;
      }
    }
    return false;
  }
}
