package dev.sediment.storage.internal.compaction;

import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.read.Contributions;
import dev.sediment.storage.internal.read.EdgeVersions;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.read.NodeVersions;
import dev.sediment.storage.internal.read.Versions;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.model.Limits;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Estimates the dead space of a store: the bytes of tombstones, of deleted records, and of the old
 * rows of records that have shrunk. Size tiers do not account for those. It samples rows in
 * proportion to their size, so that a few huge records are neither missed nor overweighted.
 */
public final class DeadSpace {
  private static final int SAMPLES = 128;
  // Roughly what a row takes apart from its properties.
  private static final int ROW_BYTES = 100;
  // Beyond this, the patched records that were folded stand for the rest.
  private static final long MAX_FOLDED_BYTES = 32 << 20;

  private final Layer[] direct;
  private final Layer[] ledger;
  private final Contributions contributions;
  private long foldedBytes;
  private int folds;
  private double foldedShares;

  private DeadSpace(List<Layer> layers) {
    direct = layers.toArray(Layer[]::new);
    ledger = Layer.select(layers, Layer::ledger);
    contributions =
        new Contributions(Layer.select(layers, Layer::contributions), MappingOrder.BY_NAME);
  }

  /** Returns the estimate, which is the same each time for the same runs. */
  public static long estimate(RunSet runs) {
    DeadSpace space = new DeadSpace(runs.layers());
    long step = Math.max(1, runs.manifest().runs().stream().mapToLong(Run::bytes).sum() / SAMPLES);
    SplittableRandom random = new SplittableRandom(step);
    double dead = 0;
    long offset = step / 2;
    for (SegmentRef ref : runs.manifest().segments()) {
      OpenSegment segment = runs.segment(ref);
      for (; offset < ref.bytes(); offset += step) {
        int row = pick(segment.table(), segment.file().rowsAround(offset).toArray(), random);
        dead += step * space.deadShare(ref.type(), segment.table(), row);
      }
      offset -= ref.bytes();
    }
    return (long) dead;
  }

  /** Picks one of some rows, in proportion to its size. */
  private static int pick(Table table, int[] rows, SplittableRandom random) {
    int picked = rows[0];
    long total = 0;
    for (int row : rows) {
      long size = size(table.propertyBytes(row));
      total += size;
      picked = random.nextLong(total) < size ? row : picked;
    }
    return picked;
  }

  private double deadShare(SegmentType type, Table table, int row) {
    long size = size(table.propertyBytes(row));
    List<Part> parts = table.parts(row).isEmpty() ? List.of() : liveParts(table, row);
    if (!parts.isEmpty()) {
      return shrinkage(
          size,
          parts.stream().mapToLong(part -> size(part.values().properties().length())).sum()
              + (RowKind.isLive(table.kind(row)) ? size : 0));
    }
    Versions<?> newest =
        table instanceof NodeTable nodes
            ? new NodeVersions(
                type == SegmentType.LEDGER ? ledger : direct, nodes.high(row), nodes.low(row))
            : new EdgeVersions(direct, ((EdgeTable) table).identity(row));
    if (!RowKind.isLive(table.kind(row)) || !newest.findLive()) {
      return 1;
    } else if (!RowKind.isPatch(newest.kind())) {
      return shrinkage(size, size(newest.propertyBytes()));
    } else if (RowKind.isPatch(table.kind(row)) || size > size(Limits.RECORD_BYTES)) {
      return 0;
    } else if (foldedBytes < MAX_FOLDED_BYTES) {
      double share = shrinkage(size, size(newest.foldedPropertyBytes(Limits.RECORD_BYTES)));
      foldedBytes += size;
      foldedShares += share;
      folds++;
      return share;
    }
    return foldedShares / folds;
  }

  private List<Part> liveParts(Table table, int row) {
    return table instanceof NodeTable nodes
        ? contributions.liveOfEntity(nodes.high(row), nodes.low(row))
        : contributions.liveOfEdge(((EdgeTable) table).identity(row));
  }

  private static double shrinkage(long before, long after) {
    return Math.max(0, 1 - (double) after / before);
  }

  private static long size(int propertyBytes) {
    return ROW_BYTES + Integer.toUnsignedLong(propertyBytes);
  }
}
