package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.Prefetch;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import org.jspecify.annotations.Nullable;

/**
 * The visible relationships of one entity. Each needs a lookup of its far end, which is mostly
 * waiting for memory, so a few go through each step together; see {@link Prefetch}.
 */
final class Hop implements Cursor<Relationship> {
  private static final int GROUP = 8;

  private final Layer[] layers;
  private final String id;
  private final EntityKey key;
  private final EdgeScan scan;
  private final EdgeScan.Found[] edges = new EdgeScan.Found[GROUP];
  private final NodeVersions[] farEnds = new NodeVersions[GROUP];
  private int size;
  private int index;
  private boolean exists;
  private boolean scanned;

  /** Takes a scan that is {@link EdgeScan#at} the entity. */
  Hop(Layer[] layers, String id, EntityKey key, EdgeScan scan) {
    this.layers = layers;
    this.id = id;
    this.key = key;
    this.scan = scan;
  }

  @Override
  public @Nullable Relationship next() {
    while (index == size) {
      if (scanned) {
        return null;
      }
      readGroup();
    }
    EdgeScan.Found found = edges[index];
    String far = farEnds[index++].id();
    EdgeRow edge =
        EdgeVersions.fold(layers, found.layer(), found.table(), found.row(), Beneath.NOTHING);
    return found.outgoing()
        ? Records.relationship(id, edge, far)
        : Records.relationship(far, edge, id);
  }

  private void readGroup() {
    Interrupts.check();
    index = 0;
    size = 0;
    int count = 0;
    while (count < GROUP && scan.next()) {
      edges[count++] = scan.found();
    }
    scanned = count < GROUP;
    if (count == 0) {
      return;
    }
    prefetch(count);
    if (!entityExists()) {
      scanned = true;
      return;
    }
    for (int i = 0; i < count; i++) {
      NodeVersions far = new NodeVersions(layers, edges[i].farHigh(), edges[i].farLow());
      if (far.findLive()) {
        edges[size] = edges[i];
        farEnds[size++] = far;
      }
    }
    for (int i = 0; i < size; i++) {
      farEnds[i].table().prefetchId(farEnds[i].row());
    }
  }

  /** Most entities are in the oldest layer, which is the largest. */
  private void prefetch(int count) {
    Layer oldest = layers[layers.length - 1];
    oldest.locate(key.high());
    for (int i = 0; i < count; i++) {
      edges[i].table().prefetchColumns(edges[i].row());
      oldest.locate(edges[i].farHigh());
    }
    oldest.prefetchKeys(key.high());
    for (int i = 0; i < count; i++) {
      edges[i].table().prefetchTexts(edges[i].row());
      oldest.prefetchKeys(edges[i].farHigh());
    }
  }

  private boolean entityExists() {
    exists = exists || new NodeVersions(layers, key.high(), key.low()).findLive();
    return exists;
  }
}
