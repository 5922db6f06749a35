package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.internal.segment.SegmentWriter;
import java.util.List;
import java.util.function.Consumer;

/**
 * Streams layers into one sorted run. The run is split by key range into segments, called
 * <em>shards</em> here, and only the shard that is being written is on the heap.
 *
 * @param layers all layers from the newest input down to the oldest run of the store
 * @param scope says how many of them are merged; the others are only consulted
 * @param order the precedence of a record's parts, for the merged values in the oldest run
 * @param shardRows the maximum number of rows in an edge shard. A node shard has more columns, and
 *     half as many rows.
 * @param output receives each finished shard: the nodes in key order, then the edges, then the
 *     ledger
 */
public record Merge(
    List<Layer> layers,
    FoldScope scope,
    MappingOrder order,
    int shardRows,
    Consumer<SegmentWriter<?>> output) {

  /** Runs it, and returns how many of the graph's tombstones it read and did not write. */
  public long run() {
    long tombstonesRemoved =
        new NodeMerge(this, SegmentType.NODES).run() + new EdgeMerge(this).run();
    List<Layer> ledger = layers.stream().map(Layer::ledger).toList();
    new NodeMerge(new Merge(ledger, scope, order, shardRows, output), SegmentType.LEDGER).run();
    return tombstonesRemoved;
  }
}
