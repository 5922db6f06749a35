package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import org.jspecify.annotations.Nullable;

/**
 * Returns the visible relationships of one entity. Each needs a lookup of its far end, so they are
 * read a few at a time, and the ends are looked up together in a {@link NodeGroup}.
 */
final class Hop implements Cursor<Relationship> {
  private static final int GROUP = 8;

  private final String id;
  private final EntityKey key;
  private final EdgeScan scan;
  private final EdgeScan.Found[] edges = new EdgeScan.Found[GROUP];
  // The far end of each, and then the entity itself.
  private final long[] keys = new long[2 * (GROUP + 1)];
  private final NodeGroup ends;
  // A bit for each of the edges that is visible, and has not been returned.
  private int waiting;
  private boolean scanned;

  /** Takes a scan that is {@link EdgeScan#at} the entity. */
  Hop(GraphReader graph, String id, EntityKey key, EdgeScan scan) {

    this.id = id;
    this.key = key;
    this.scan = scan;
    ends = graph.nodeGroup(GROUP + 1);
  }

  @Override
  public @Nullable Relationship next() {
    while (waiting == 0) {
      if (scanned) {
        return null;
      }
      readGroup();
    }
    int index = Integer.numberOfTrailingZeros(waiting);
    waiting &= waiting - 1;
    EdgeScan.Found found = edges[index];
    EdgeRow edge = scan.fold(found);
    return found.outgoing()
        ? Records.relationship(id, edge, ends.id(index))
        : Records.relationship(ends.id(index), edge, id);
  }

  private void readGroup() {

    int count = 0;
    for (; count < GROUP && scan.next(); count++) {
      edges[count] = scan.found();
      keys[2 * count] = scan.farHigh();
      keys[2 * count + 1] = scan.farLow();
    }
    scanned = count < GROUP;
    if (count == 0) {
      return;
    }
    keys[2 * count] = key.high();
    keys[2 * count + 1] = key.low();
    for (int i = 0; i < count; i++) {
      edges[i].table().prefetchColumns(edges[i].row());
    }
    int live = ends.find(keys, 0, count + 1);
    if ((live & 1 << count) == 0) {
      scanned = true;
      return;
    }
    waiting = live & ~(1 << count);
    for (int i = 0; i < count; i++) {
      edges[i].table().prefetchTexts(edges[i].row());
    }
    ends.prefetchIds(waiting);
  }
}
