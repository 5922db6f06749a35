package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.layer.Detaches;
import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Order;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.read.Contributions;
import dev.sediment.storage.internal.read.EdgeVersions;
import dev.sediment.storage.internal.segment.EdgeSegmentWriter;
import dev.sediment.storage.internal.segment.SegmentWriter;
import dev.sediment.storage.model.EntityKey;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Merges relationships, and turns a MemTable's detach marks into tombstones. The rows that those
 * marks delete from older layers are streamed in as further inputs, so detaching an entity with any
 * number of relationships needs no more heap than one output segment.
 */
final class EdgeMerge extends TableMerge<EdgeTable, EdgeRow> {
  private final boolean anyDetaches;

  EdgeMerge(Merge merge) {
    super(merge, NewestRows.EDGES, Layer::edges, merge.shardRows());
    Detaches detaches = layers[0].detaches();
    anyDetaches = detaches != null;
    if (detaches != null) {
      addRowsBeneath(detaches.keys());
    }
  }

  @Override
  @Nullable EdgeRow directRow(int layer, EdgeTable table, int row) {
    if (EdgeVersions.idSuperseded(layers, layer, table, row)) {
      return null;
    } else if (table.kind(row) == RowKind.TOMBSTONE) {
      return layer < scope.layers() && mayHide(new EdgeVersions(layers, table.identity(row)))
          ? table.row(row)
          : null;
    }
    return anyDetaches && EdgeVersions.isDetached(layers, layer, table, row)
        ? table.row(row, RowKind.TOMBSTONE, RowValues.NONE)
        : EdgeVersions.fold(layers, layer, table, row, scope);
  }

  @Override
  EdgeRow rowOfParts(EdgeTable table, int row, RowValues values) {
    return table.row(row, RowKind.ABSENT, values);
  }

  @Override
  List<Part> partsInScope(Contributions inScope, NewestRows<EdgeTable> at) {
    return inScope.ofEdge(at.table().identity(at.row()), at.layer(), at.table(), at.row());
  }

  @Override
  List<Part> parts(Contributions contributions, EdgeTable table, int row) {
    return contributions.ofEdge(table.identity(row));
  }

  /**
   * A part lies at its own ends. One with a given id and no values lies where its withdrawal did.
   */
  @Override
  boolean belongsAt(Part part, EdgeTable table, int row) {
    return part.table() instanceof EdgeTable own
        ? Order.edges(own, part.row(), table, row) == 0
        : !table.hasId(row) || table.text(row, EdgeColumn.TYPE).isEmpty();
  }

  @Override
  SegmentWriter<EdgeRow> newShard(int capacity) {
    return new EdgeSegmentWriter(SegmentWriter.Flavour.EXTENDED, capacity);
  }

  @Override
  boolean mayCutBefore(EdgeRow next, SegmentWriter<EdgeRow> full) {
    return true;
  }

  /**
   * Adds the rows beneath that touch these entities. It keeps a bit per row of one shard a layer.
   */
  private void addRowsBeneath(List<EntityKey> detached) {
    for (int layer = scope.layers(); layer < layers.length; layer++) {
      List<EdgeTable> shards = layers[layer].edges();
      long count =
          shards.stream().mapToLong(shard -> touching(detached, shard).cardinality()).sum();
      direct.add(layer, shards, shard -> Rows.of(touching(detached, shard)), count);
    }
  }

  private static BitSet touching(List<EntityKey> entities, EdgeTable shard) {
    BitSet found = new BitSet();
    IntConsumer note = row -> found.set(row, shard.kind(row) != RowKind.ABSENT);
    for (EntityKey key : entities) {
      Interrupts.check();
      if (shard.mayLeave(key.high(), key.low())) {
        shard.outgoing(key.high(), key.low()).forEach(note);
      }
      if (shard.mayReach(key.high(), key.low())) {
        shard.incoming(key.high(), key.low()).forEach(note);
      }
    }
    return found;
  }
}
