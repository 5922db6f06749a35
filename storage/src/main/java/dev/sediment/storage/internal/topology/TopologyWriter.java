package dev.sediment.storage.internal.topology;

import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.io.ScratchMemory;
import dev.sediment.storage.internal.io.VerifiedFile;
import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.read.EdgeScan;
import dev.sediment.storage.internal.read.NodeScan;
import dev.sediment.storage.model.EntityKey;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Builds a {@link Topology}. Its working arrays are in {@link ScratchMemory}, so its heap does not
 * grow with the graph.
 */
public final class TopologyWriter {
  private static final int ENTITY_BYTES = 40;
  private static final int RELATIONSHIP_BYTES = 28;
  private static final int GROUP = 64;
  private static final int CHECKPOINT_MASK = (1 << 16) - 1;

  private final BaseRuns base;
  private final ScratchMemory scratch;
  private final Runnable checkpoint;
  private final TypeCodes.Counter entityTypes = new TypeCodes.Counter();
  private final TypeCodes.Counter relationshipTypes = new TypeCodes.Counter();
  private final ByteBuffer entityLocations;
  private final ByteBuffer idHashes;
  private final EdgeSorter edges;
  private KeyTable keys;
  private int entities;
  private int numbers;
  private int givenIds;

  private TopologyWriter(BaseRuns base, ScratchMemory scratch, Runnable checkpoint) {
    this.base = base;
    this.scratch = scratch;
    this.checkpoint = checkpoint;
    int nodeRows = base.nodes().rows();
    entityLocations = scratch.allocate(4L * nodeRows);
    idHashes = scratch.allocate(4L * nodeRows);
    keys = KeyTable.allocate(scratch, nodeRows + nodeRows / 16L + 16);
    edges = new EdgeSorter(scratch, base.edges().rows(), checkpoint);
  }

  /**
   * Writes the index of some runs.
   *
   * @param room the most bytes that it may take
   * @param checkpoint is called every few milliseconds, and may throw to end the build
   */
  public static void write(
      BaseRuns base, ScratchMemory scratch, long room, Runnable checkpoint, FileSink sink) {
    IndexTooLarge.check(bytes(base.nodes().rows(), base.edges().rows()), room);
    TopologyWriter writer = new TopologyWriter(base, scratch, checkpoint);
    writer.numberEntities();
    writer.readRelationships();
    IndexTooLarge.check(bytes(writer.numbers, writer.edges.size()), room);
    writer.writeTo(sink);
    MemoryFaults.raise();
    IndexTooLarge.check(sink.position(), room);
    sink.seal(List.of());
  }

  private static long bytes(long numbers, long relationships) {
    return ENTITY_BYTES * numbers + RELATIONSHIP_BYTES * relationships;
  }

  private void numberEntities() {
    Tables<NodeTable> tables = base.nodes();
    ByteBuffer found = scratch.allocate(8L * tables.rows());
    for (NodeScan scan = base.graph().nodes(); scan.next(); pace(++entities)) {
      found.putInt(8 * entities, entityTypes.add(scan.type()));
      found.putInt(8 * entities + 4, tables.location(scan.table(), scan.row(), scan.isWhole()));
    }
    int[] next = entityTypes.counts();
    Arrays.setAll(next, new Ranges(next)::start);
    for (int i = 0; i < entities; pace(++i)) {
      int number = next[found.getInt(8 * i)]++;
      int location = found.getInt(8 * i + 4);
      NodeTable table = tables.table(location);
      int row = tables.row(location);
      entityLocations.putInt(4 * number, location);
      idHashes.putInt(4 * number, table.text(row, NodeColumn.ID).toString().hashCode());
      keys.put(number, table.high(row), table.low(row));
    }
    numbers = entities;
  }

  /** Finding a destination's number is mostly waiting for memory, so it is done in groups. */
  private void readRelationships() {
    long[] destinations = new long[2 * GROUP];
    int waiting = 0;
    for (EdgeScan scan = base.graph().edges(Set.of()); scan.next(); pace(edges.size())) {
      EdgeTable table = scan.table();
      int row = scan.row();
      int hasId = table.hasId(row) ? 1 : 0;
      givenIds += hasId;
      edges.add(
          relationshipTypes.add(table.text(row, EdgeColumn.TYPE)) << 1 | hasId,
          base.edges().location(table, row, scan.isWhole()));
      edges.set(edges.size() - 1, EdgeSorter.FROM, number(table.fromHigh(row), table.fromLow(row)));
      destinations[2 * waiting] = table.toHigh(row);
      destinations[2 * waiting + 1] = table.toLow(row);
      if (++waiting == GROUP) {
        numberDestinations(destinations, waiting);
        waiting = 0;
      }
    }
    numberDestinations(destinations, waiting);
  }

  /** Takes the destinations of the last few relationships. */
  private void numberDestinations(long[] halves, int count) {
    keys.prepare(halves, count);
    for (int i = 0; i < count; i++) {
      edges.set(edges.size() - count + i, EdgeSorter.TO, number(halves[2 * i], halves[2 * i + 1]));
    }
  }

  /** Returns the number of an end, which is a new one if its entity is missing. */
  private int number(long high, long low) {
    int number = keys.find(high, low);
    if (number >= 0) {
      return number;
    }
    if (numbers == keys.capacity()) {
      KeyTable larger = KeyTable.allocate(scratch, numbers + numbers / 2L);
      for (int each = 0; each < numbers; pace(++each)) {
        larger.put(each, keys.high(each), keys.low(each));
      }
      keys = larger;
    }
    keys.put(numbers, high, low);
    return numbers++;
  }

  private void writeTo(FileSink sink) {
    int types = relationshipTypes.counts().length;
    ByteBuffer counts = scratch.allocate(4L * Math.max(2, Math.max(numbers, types)));
    VerifiedFile.writeHeader(sink, Topology.MAGIC, base.name());
    sink.u32(numbers).u32(keys.slotCount()).u32(2 * givenIds);
    entityTypes.write(sink);
    relationshipTypes.write(sink);
    sink.align(Long.BYTES);
    keys.write(sink, numbers);

    edges.sort(EdgeSorter.KIND, 0, 1, 2, counts);
    edges.sort(EdgeSorter.TO, 0, -1, numbers, counts);
    edges.sort(EdgeSorter.KIND, 1, -1, types, counts);
    edges.sort(EdgeSorter.FROM, 0, -1, numbers, counts);
    writeLists(EdgeSorter.FROM, EdgeSorter.TO, sink);
    sink.bytes(idHashes, 0, 4 * entities).bytes(entityLocations, 0, 4 * entities);
    writeField(EdgeSorter.PAYLOAD, sink);
    writeField(EdgeSorter.FROM, sink);
    writeIdTable(sink);

    for (int edge = 0; edge < edges.size(); edge++) {
      edges.set(edge, EdgeSorter.PAYLOAD, edge);
    }
    edges.sort(EdgeSorter.KIND, 1, -1, types, counts);
    edges.sort(EdgeSorter.TO, 0, -1, numbers, counts);
    sink.align(Long.BYTES);
    writeLists(EdgeSorter.TO, EdgeSorter.FROM, sink);
    writeField(EdgeSorter.PAYLOAD, sink);
  }

  private void writeLists(int near, int far, FileSink sink) {
    for (int edge = 0; edge < edges.size(); pace(++edge)) {
      int kind = edges.get(edge, EdgeSorter.KIND);
      sink.u64(AdjacencyLists.entry(kind >>> 1, edges.get(edge, far)) | (kind & 1));
    }
    for (int entity = 0, edge = 0; entity <= numbers; entity++) {
      int start = edge;
      for (; edge < edges.size() && edges.get(edge, near) == entity; edge++) {
        start |= edges.get(edge, far) < entities ? 0 : AdjacencyLists.DANGLING;
      }
      sink.u32(start);
    }
  }

  private void writeField(int field, FileSink sink) {
    for (int edge = 0; edge < edges.size(); pace(++edge)) {
      sink.u32(edges.get(edge, field));
    }
  }

  private void writeIdTable(FileSink sink) {
    if (givenIds == 0) {
      return;
    }
    int slotCount = 2 * givenIds;
    ByteBuffer slots = scratch.allocate(4L * slotCount);
    for (int edge = 0; edge < edges.size(); pace(++edge)) {
      if ((edges.get(edge, EdgeSorter.KIND) & 1) != 0) {
        EntityKey idKey = Topology.idKey(base, edges.get(edge, EdgeSorter.PAYLOAD));
        int slot = KeyTable.firstSlot(idKey.high(), slotCount);
        while (slots.getInt(4 * slot) != 0) {
          slot = slot + 1 == slotCount ? 0 : slot + 1;
        }
        slots.putInt(4 * slot, edge + 1);
      }
    }
    sink.bytes(slots, 0, 4 * slotCount);
  }

  private void pace(int done) {
    if ((done & CHECKPOINT_MASK) == 0) {
      checkpoint.run();
    }
  }
}
