package dev.sediment.storage.internal.segment;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.GraphRow;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.Order;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.EntityKey;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Reads a whole segment, and checks that its columns, filters, orders and counts agree with one
 * another.
 */
public final class SegmentChecker {
  /** RFDB leaves out the zone map of a field with more values. */
  private static final int OPTIONAL_ZONE_VALUES = 10_000;

  private final SegmentFile segment;

  private SegmentChecker(SegmentFile segment) {
    this.segment = segment;
  }

  /** Throws a {@link BadFileException} at the first fault. */
  public static void check(SegmentFile segment) {
    segment.file().verifyAll();
    SegmentChecker checker = new SegmentChecker(segment);
    checker.checkStrings();
    if (segment.type() == SegmentType.NODES) {
      checker.checkNodes(new NodeSegment(segment));
    } else {
      checker.checkEdges(new EdgeSegment(segment));
    }
  }

  private void checkStrings() {
    for (int i = 0; i < segment.stringCount(); i++) {
      Text text = segment.strings().get(i);
      if (text.length() > segment.maxStringBytes()) {
        throw segment
            .file()
            .error(
                Reason.INCONSISTENT, "has a string that is longer than the maximum that it states");
      }
      segment.file().region("the string table", text.offset(), text.length()).text(text.length());
    }
  }

  private void checkNodes(NodeSegment nodes) {
    for (int row = 0; row < nodes.size(); row++) {
      NodeRow node = nodes.row(row);
      require(nodes.mayContain(node.high(), node.low()), row, "is missing from the bloom filter");
      if (segment.extended()) {
        EntityKey key = new EntityKey(node.high(), node.low());
        require(
            Blake3.key(node.id().toBytes()).equals(key),
            row,
            "has a key that does not match its id");
        require(row == 0 || Order.nodes(nodes, row - 1, nodes, row) < 0, row, "is out of order");
        checkContent(nodes, row, node);
      }
    }
    checkKinds(nodes);
    NodeSegment.ZONES.forEach(
        (column, zone) -> {
          if (segment.extended() || column.index() < NodeSegment.STANDARD_TEXTS) {
            checkZone(zone, row -> nodes.column(row, column));
          }
        });
  }

  private void checkEdges(EdgeSegment edges) {
    BitSet reachedForwards = new BitSet();
    BitSet reachedBackwards = new BitSet();
    for (int row = 0; row < edges.size(); row++) {
      EdgeRow edge = edges.row(row);
      EntityKey from = edge.from();
      EntityKey to = edge.to();
      require(
          segment.firstBloom().mayContain(from.high(), from.low())
              && segment.lastBloom().mayContain(to.high(), to.low()),
          row,
          "is missing from a bloom filter");
      if (!segment.extended()) {
        continue;
      }
      require(row == 0 || Order.edges(edges, row - 1, edges, row) < 0, row, "is out of order");
      if (!reachedForwards.get(row)) {
        mark(edges.outgoing(from.high(), from.low()), reachedForwards);
      }
      if (!reachedBackwards.get(row)) {
        mark(edges.incoming(to.high(), to.low()), reachedBackwards);
      }
      require(
          reachedForwards.get(row) && reachedBackwards.get(row), row, "is not found by its ends");
      EntityKey idKey = edge.id().isEmpty() ? EdgeRow.NO_ID : Blake3.key(edge.id().toBytes());
      require(idKey.equals(edge.idKey()), row, "has a key that does not match its id");
      int wanted = row;
      boolean found =
          edge.kind() == RowKind.ABSENT
              ? edges.findParts(edge.identity()).filter(other -> other == wanted).next() == row
              : edges.findById(idKey) == row;
      require(edge.id().isEmpty() || found, row, "is not found by its id");
      checkContent(edges, row, edge);
    }
    checkKinds(edges);
    EdgeSegment.ZONES.forEach(
        (column, zone) -> {
          if (segment.extended() || column.index() < EdgeSegment.STANDARD_TEXTS) {
            checkZone(zone, row -> edges.column(row, column));
          }
        });
  }

  private void mark(Rows rows, BitSet reached) {
    for (int row; (row = rows.next()) != Rows.END; ) {
      require(!reached.get(row), row, "is found twice by one of its ends");
      reached.set(row);
    }
  }

  private void checkContent(Table table, int row, GraphRow<?> direct) {
    List<Part> parts = List.of();
    try {
      parts = PartList.read(table, row);
    } catch (IndexOutOfBoundsException e) {
      require(false, row, "has a list of parts that is cut short");
    }
    require(
        direct.kind() != RowKind.ABSENT || !parts.isEmpty(),
        row,
        "has neither a direct write nor a part");
    checkValues(row, direct.values(), RowKind.isLive(direct.kind()));
    for (Part part : parts) {
      if (part.table() != null) {
        require(
            part.row() == row && (part.inline() == null || segment.hasInlineParts()),
            row,
            "has a misplaced part");
        checkValues(row, part.values(), true);
      }
    }
  }

  private void checkValues(int row, RowValues values, boolean needsType) {
    require(!needsType || !values.type().isEmpty(), row, "has no type");
    try {
      Json.readVerbatim(values.properties().toBytes());
    } catch (IllegalArgumentException e) {
      require(false, row, "has properties (metadata) that are not a JSON object");
    }
  }

  private void checkKinds(Table table) {
    int tombstones = 0;
    int patches = 0;
    boolean anyDirect = false;
    for (int row = 0; row < table.size(); row++) {
      tombstones += table.kind(row) == RowKind.TOMBSTONE ? 1 : 0;
      anyDirect |= table.kind(row) != RowKind.ABSENT;
      patches += RowKind.isPatch(table.kind(row)) ? 1 : 0;
    }
    PartColumn parts = segment.parts();
    if (parts != null && parts.anyDirect() != anyDirect) {
      throw segment.file().error(Reason.INCONSISTENT, "states a wrong number of direct writes");
    }
    if (tombstones != segment.tombstones() || patches != segment.patches()) {
      throw segment
          .file()
          .error(Reason.INCONSISTENT, "states a wrong number of tombstones or patches");
    }
  }

  private void checkZone(String zone, IntFunction<Text> column) {
    List<Text> expected =
        IntStream.range(0, segment.rows()).mapToObj(column).distinct().sorted().toList();
    List<Text> found = segment.zoneMaps().read(Integer.MAX_VALUE).get(zone);
    boolean mayBeAbsent = expected.isEmpty() || expected.size() > OPTIONAL_ZONE_VALUES;
    if (found == null ? !mayBeAbsent : !found.equals(expected)) {
      throw segment.file().error(Reason.INCONSISTENT, "has a wrong zone map for " + zone);
    }
  }

  private void require(boolean condition, int row, String otherwise) {
    if (!condition) {
      throw segment.file().error(Reason.INCONSISTENT, "row " + row + " " + otherwise);
    }
  }
}
