package dev.sediment.storage.internal.read;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.GraphRow;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.patch.Overlay;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Folds the parts that mappings contribute to a record over the layers, and merges them into one
 * record. The record's direct write is looked up separately, and takes precedence over all parts.
 */
public final class Contributions {
  final Layer[] layers;
  private final MappingOrder order;

  /** Reads these layers of contributions, which are given newest first. */
  public Contributions(Layer[] layers, MappingOrder order) {
    this.layers = layers;
    this.order = order;
  }

  /** Returns an entity's parts, folded over the layers. Some may have been withdrawn. */
  public List<Part> ofEntity(long high, long low) {
    List<Part> parts = new ArrayList<>(2);
    for (int layer = 0; layer < layers.length; layer++) {
      NodeTable table = NodeVersions.tableFor(layers, layer, high, low);
      int row = table == null ? Rows.END : table.findAny(high, low);
      if (table != null && row != Rows.END) {
        fold(table, row, parts);
      }
    }
    return parts;
  }

  /** As {@link #ofEntity}, for a relationship. */
  public List<Part> ofEdge(EdgeIdentity identity) {
    return ofEdge(identity, -1, null, Rows.END);
  }

  /**
   * The same, for a caller that has found a row with some of its parts, in a layer of this number.
   */
  public List<Part> ofEdge(
      EdgeIdentity identity, int knownLayer, @Nullable EdgeTable known, int knownRow) {
    List<Part> parts = new ArrayList<>(2);
    for (int number = 0; number < layers.length; number++) {
      if (known != null && number == knownLayer && PartList.isComplete(known, knownRow)) {
        fold(known, knownRow, parts);
        continue;
      }
      Layer layer = layers[number];
      for (int shard = layer.firstShardOf(identity); layer.mayHold(shard, identity); shard++) {
        EdgeTable table = layer.edgeShard(shard);
        Rows rows = table.findParts(identity);
        for (int row; (row = rows.next()) != Rows.END; ) {
          fold(table, row, parts);
        }
      }
    }
    return parts;
  }

  /** Returns the parts that an entity has, the winner first. */
  public List<Part> liveOfEntity(long high, long low) {
    return live(ofEntity(high, low));
  }

  /** Returns the parts that a relationship has, the winner first. */
  public List<Part> liveOfEdge(EdgeIdentity identity) {
    return live(ofEdge(identity));
  }

  List<Part> liveOfEdge(EdgeIdentity identity, int knownLayer, EdgeTable known, int knownRow) {
    return live(ofEdge(identity, knownLayer, known, knownRow));
  }

  /** Returns the entity that these make, or null if there is neither. */
  static @Nullable NodeRow entity(@Nullable NodeRow direct, List<Part> live) {
    if (live.isEmpty()) {
      return direct;
    }
    Part winner = live.get(0);
    RowValues values = merge(direct, live);
    return direct != null
        ? direct.with(RowKind.PUT, values)
        : ((NodeTable) requireNonNull(winner.table())).row(winner.row(), RowKind.PUT, values);
  }

  /** Returns the relationship that these make. It has the winner's ends and type. */
  static @Nullable EdgeRow edge(@Nullable EdgeRow direct, List<Part> live) {
    if (live.isEmpty()) {
      return direct;
    }
    Part winner = live.get(0);
    RowValues values = merge(direct, live);
    return direct != null
        ? direct.with(RowKind.PUT, values)
        : ((EdgeTable) requireNonNull(winner.table())).row(winner.row(), RowKind.PUT, values);
  }

  /**
   * Returns the union of a whole direct write, if any, and of some parts that follow it in rank.
   */
  public static RowValues merge(@Nullable GraphRow<?> direct, List<Part> parts) {
    if (direct == null && parts.size() == 1) {
      return parts.get(0).values();
    }
    List<RowValues> ranked = new ArrayList<>();
    if (direct != null) {
      ranked.add(direct.values());
    }
    parts.forEach(part -> ranked.add(part.values()));

    return new RowValues(
        first(ranked, RowValues::type),
        first(ranked, RowValues::entityClass),
        first(ranked, RowValues::name),
        first(ranked, RowValues::file),
        first(ranked, RowValues::source),
        ranked.stream()
            .mapToLong(RowValues::contentHash)
            .filter(hash -> hash != 0)
            .findFirst()
            .orElse(0),
        Overlay.union(ranked.stream().map(RowValues::properties).toList()));
  }

  /** Returns the type of an entity that has only these parts. */
  static Text type(List<Part> live) {
    for (Part part : live) {
      RowValues inline = part.inline();
      Text type =
          inline != null
              ? inline.type()
              : ((NodeTable) requireNonNull(part.table())).text(part.row(), NodeColumn.TYPE);
      if (!type.isEmpty()) {
        return type;
      }
    }
    return Text.EMPTY;
  }

  /** Returns the ends and the type that a part with values gives its relationship. */
  static EdgeIdentity place(Part part) {
    return ((EdgeTable) requireNonNull(part.table())).identity(part.row());
  }

  /** Returns whether a row's columns hold all of a record that has only these parts. */
  static boolean areColumns(List<Part> live, Table table, int row) {
    return live.size() == 1
        && live.get(0).inline() == null
        && PartList.readDirect(table, row) == null;
  }

  private static Text first(List<RowValues> ranked, Function<RowValues, Text> field) {
    for (RowValues values : ranked) {
      if (!field.apply(values).isEmpty()) {
        return field.apply(values);
      }
    }
    return Text.EMPTY;
  }

  private List<Part> live(List<Part> parts) {
    parts.removeIf(part -> !part.isLive());
    parts.sort(order);
    return parts;
  }

  private static void fold(Table table, int row, List<Part> newer) {
    for (Part part : PartList.read(table, row)) {
      part.foldUnder(newer);
    }
  }
}
