package dev.sediment.storage.internal.layer;

import dev.sediment.storage.model.EntityKey;

/** The order of rows, which is SGV2's: keys compare as unsigned 128-bit numbers. */
public final class Order {
  private Order() {}

  /** Compares two keys, each given by its halves. */
  public static int keys(long high, long low, long otherHigh, long otherLow) {
    return high != otherHigh
        ? Long.compareUnsigned(high, otherHigh)
        : Long.compareUnsigned(low, otherLow);
  }

  /** Compares two keys. */
  public static int keys(EntityKey key, EntityKey other) {
    return keys(key.high(), key.low(), other.high(), other.low());
  }

  /** Compares two node rows. */
  public static int nodes(NodeTable a, int rowA, NodeTable b, int rowB) {
    return keys(a.high(rowA), a.low(rowA), b.high(rowB), b.low(rowB));
  }

  /** Compares two edge rows. */
  public static int edges(EdgeTable a, int rowA, EdgeTable b, int rowB) {
    int order = keys(a.fromHigh(rowA), a.fromLow(rowA), b.fromHigh(rowB), b.fromLow(rowB));
    if (order == 0) {
      order = keys(a.toHigh(rowA), a.toLow(rowA), b.toHigh(rowB), b.toLow(rowB));
    }
    if (order == 0) {
      order = a.text(rowA, EdgeColumn.TYPE).compareTo(b.text(rowB, EdgeColumn.TYPE));
    }
    return order != 0 ? order : keys(a.idKey(rowA), b.idKey(rowB));
  }
}
