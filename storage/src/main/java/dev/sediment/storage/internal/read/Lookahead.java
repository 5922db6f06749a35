package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.io.Prefetch;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.model.Direction;
import org.jspecify.annotations.Nullable;

/**
 * Prefetches what an {@link EdgeScan} will read for each of a group of keys, in the oldest layer,
 * which is the largest. All keys take each step together; see {@link Prefetch}. Keys are passed as
 * pairs of halves, the high one first.
 */
public final class Lookahead {
  private final Layer[] direct;
  private final @Nullable Contributions contributions;

  Lookahead(Layer[] direct, @Nullable Contributions contributions) {
    this.direct = direct;
    this.contributions = contributions;
  }

  /** Prepares to find the far ends of their relationships. */
  public void relationships(long[] keys, int start, int end, Direction direction) {
    prepare(direct, keys, start, end, direction);
    if (contributions != null) {
      prepare(contributions.layers, keys, start, end, direction);
    }
  }

  private static void prepare(
      Layer[] layers, long[] keys, int start, int end, Direction direction) {
    if (layers.length == 0) {
      return;
    }
    Layer oldest = layers[layers.length - 1];
    if (direction != Direction.IN) {
      outgoing(oldest, keys, start, end);
    }
    if (direction != Direction.OUT) {
      incoming(oldest, keys, start, end);
    }
  }

  private static void outgoing(Layer layer, long[] keys, int start, int end) {
    for (int i = start; i < end; i += 2) {
      EdgeTable table = layer.edgesFrom(keys[i]);
      if (table != null) {
        table.locateOutgoing(keys[i]);
      }
    }
    for (int i = start; i < end; i += 2) {
      EdgeTable table = layer.edgesFrom(keys[i]);
      if (table != null) {
        table.prefetchOutgoing(keys[i]);
      }
    }
  }

  /** Any shard may hold them. */
  private static void incoming(Layer layer, long[] keys, int start, int end) {
    int shards = layer.edgeShards();
    for (int shard = 0; shard < shards; shard++) {
      for (int i = start; i < end; i += 2) {
        layer.edgeShard(shard).locateIncoming(keys[i]);
      }
    }
    for (int shard = 0; shard < shards; shard++) {
      for (int i = start; i < end; i += 2) {
        layer.edgeShard(shard).prefetchIncomingOrder(keys[i]);
      }
    }
    for (int shard = 0; shard < shards; shard++) {
      for (int i = start; i < end; i += 2) {
        layer.edgeShard(shard).prefetchIncoming(keys[i]);
      }
    }
  }
}
