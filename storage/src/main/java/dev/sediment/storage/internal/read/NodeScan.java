package dev.sediment.storage.internal.read;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.EntityKey;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over entities: all of them, or those whose {@code Attribute} has one of some values. Of
 * an entity's rows, it returns only the newest that sets or clears the attribute. So an outdated
 * index entry returns nothing, and no entity is returned twice. It reads the direct writes first,
 * and then the contributions, where it returns only the row of the part that supplies the
 * attribute's value.
 */
public final class NodeScan {
  private static final Attribute ANY = Attribute.of(NodeColumn.ID);

  private static final int LONG_WALK_BYTES = 4096;
  private static final int ROW_BYTES = 64;

  private record Place(NodeTable table, int row) {
    boolean is(NodeTable otherTable, int otherRow) {
      return table.equals(otherTable) && row == otherRow;
    }
  }

  // The deciding row of each entity that takes long to find in a MemTable, so that its older rows
  // do not each look for it.
  private final Map<EntityKey, Place> deciders = new HashMap<>();
  private final Layer[] layers;
  private final @Nullable Contributions contributions;
  private final Attribute attribute;
  private final @Nullable Set<Text> keys;
  // The layers with direct writes, and then those of the contributions.
  private Layer[] walked;
  private boolean inContributions;
  private List<Part> parts = List.of();
  private int layer = -1;
  private Iterator<NodeTable> shards = Collections.emptyIterator();
  private @Nullable NodeTable table;
  private Rows rows = Rows.NONE;
  private int row;

  /** Starts before all entities. */
  public NodeScan(Layer[] layers, @Nullable Contributions contributions) {
    this(layers, contributions, ANY, null);
  }

  NodeScan(
      Layer[] layers,
      @Nullable Contributions contributions,
      Attribute attribute,
      @Nullable Set<Text> keys) {
    this.layers = layers;
    this.walked = layers;
    this.contributions = contributions;
    this.attribute = attribute;
    this.keys = keys;
  }

  /** Moves to the next entity. Returns false at the end. */
  public boolean next() {
    do {
      while ((row = rows.next()) != Rows.END) {
        Interrupts.check();
        NodeTable nodes = requireNonNull(table);
        if (inContributions ? hasWinningPart(nodes) : hasDecidingWrite(nodes)) {
          return true;
        }
      }
    } while (nextTable());
    return false;
  }

  /** Returns the whole entity. */
  public NodeRow fold() {
    NodeTable nodes = requireNonNull(table);
    NodeVersions versions = versions(nodes);
    NodeRow direct = versions.findLive() ? versions.fold(FoldScope.ALL) : null;
    List<Part> live =
        contributions == null || inContributions
            ? parts
            : contributions.liveOfEntity(nodes.high(row), nodes.low(row));
    return requireNonNull(Contributions.entity(direct, live));
  }

  /** Returns the table of the row that it stands at. */
  public NodeTable table() {
    return requireNonNull(table);
  }

  /** Returns that row. */
  public int row() {
    return row;
  }

  /** Returns the entity's type. Only for a scan of all entities, like {@link #isWhole}. */
  public Text type() {
    return inContributions ? Contributions.type(parts) : table().text(row, NodeColumn.TYPE);
  }

  /** Returns whether the row alone gives what {@link #fold} does. */
  public boolean isWhole() {
    NodeTable nodes = table();
    return inContributions
        ? Contributions.areColumns(parts, nodes, row)
        : nodes.kind(row) == RowKind.PUT
            && (contributions == null
                || contributions.liveOfEntity(nodes.high(row), nodes.low(row)).isEmpty());
  }

  /** Returns the entity's properties, and folds it only if it must. */
  Text properties() {
    return isWhole() ? table().properties(row) : fold().metadata();
  }

  private boolean hasDecidingWrite(NodeTable nodes) {
    return RowKind.isLive(nodes.kind(row))
        && (keys == null || keys.contains(attribute.key(nodes, row)))
        && decides(nodes);
  }

  private boolean hasWinningPart(NodeTable nodes) {
    if (nodes.parts(row).isEmpty()) {
      return false;
    }
    parts = requireNonNull(contributions).liveOfEntity(nodes.high(row), nodes.low(row));
    for (Part part : parts) {
      if (keys == null || attribute.isSetIn(part.values())) {
        return part.isAt(nodes, row)
            && (keys == null || keys.contains(attribute.key(part.values())))
            && !isSetDirectly(nodes);
      }
    }
    return false;
  }

  private boolean isSetDirectly(NodeTable nodes) {
    NodeVersions versions = versions(nodes);
    return versions.findLive()
        && (keys == null || attribute.isSetIn(versions.fold(FoldScope.ALL).values()));
  }

  private boolean decides(NodeTable nodes) {
    Place decider = deciders.isEmpty() ? null : deciders.get(key(nodes));
    if (decider != null) {
      return decider.is(nodes, row);
    }
    NodeVersions versions = versions(nodes);
    long walked = 0;
    decider = new Place(nodes, Rows.END);
    while (versions.next()) {
      if (versions.table().equals(nodes) && versions.row() == row) {
        decider = new Place(nodes, row);
        break;
      }
      walked += versions.table().versioned() ? ROW_BYTES + versions.propertyBytes() : 0;
      if (attribute.isDecidedBy(versions.table(), versions.row())) {
        decider = new Place(versions.table(), versions.row());
        break;
      }
    }
    if (walked > LONG_WALK_BYTES) {
      deciders.put(key(nodes), decider);
    }

    return decider.is(nodes, row);
  }

  private EntityKey key(NodeTable nodes) {
    return new EntityKey(nodes.high(row), nodes.low(row));
  }

  private NodeVersions versions(NodeTable nodes) {
    NodeVersions versions = new NodeVersions(layers, nodes.high(row), nodes.low(row));
    if (!nodes.versioned() && !inContributions) {
      versions.know(nodes, row);
    }
    return versions;
  }

  private boolean nextTable() {
    while (!shards.hasNext()) {
      if (layer + 1 == walked.length) {
        if (contributions == null || inContributions) {
          return false;
        }
        inContributions = true;
        walked = contributions.layers;
        layer = -1;
      }
      shards = walked[++layer].nodes().iterator();
    }
    table = shards.next();
    rows = keys == null ? Rows.range(0, table.size()) : table.candidates(attribute, keys);
    return true;
  }
}
