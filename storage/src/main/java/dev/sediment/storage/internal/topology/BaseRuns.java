package dev.sediment.storage.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.model.EntityKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/**
 * The oldest runs of a store, read as a graph of their own. This is what one topology index
 * describes. Its rows may be read only while the caller holds a {@link RunSet} whose {@linkplain
 * #liesUnder oldest runs these are}.
 *
 * <p>A <b>location</b> is an int that identifies one of its node rows or edge rows. It is negative
 * if that row is not the whole record, because it is a patch or must be merged with others.
 */
public final class BaseRuns {
  private final int count;
  private final List<OpenSegment> segments;
  private final GraphReader graph;
  private final String name;
  private final Tables<NodeTable> nodes;
  private final Tables<EdgeTable> edges;

  /** Takes the oldest of some runs. */
  public BaseRuns(RunSet runs, int count, MappingOrder order) {
    this.count = count;
    segments = oldestSegments(runs, count);
    List<Layer> layers = runs.layers();
    graph =
        new GraphReader(
            List.copyOf(layers.subList(layers.size() - count, layers.size())),
            Set.of(),
            order,
            new LongAdder());
    nodes = new Tables<>(tables(SegmentType.NODES, NodeTable.class));
    edges = new Tables<>(tables(SegmentType.EDGES, EdgeTable.class));
    StringBuilder origin = new StringBuilder(graph.hasContributions() ? order.encoded() : "");
    segments.forEach(each -> origin.append(each.ref().fileName()).append(each.ref().fingerprint()));
    name = digest(origin.toString());
  }

  /** Returns 32 hexadecimal digits that stand for a text. */
  public static String digest(String text) {
    EntityKey key = Blake3.key(text);
    return String.format(Locale.ROOT, "%016x%016x", key.high(), key.low());
  }

  /** Returns a digest of all that its graph depends on: its segments, and the mappings' order. */
  public String name() {
    return name;
  }

  /** Returns the number of its runs. */
  public int count() {
    return count;
  }

  /** Returns its graph. */
  public GraphReader graph() {
    return graph;
  }

  /** Returns its node segments. */
  public Tables<NodeTable> nodes() {
    return nodes;
  }

  /** Returns its edge segments. */
  public Tables<EdgeTable> edges() {
    return edges;
  }

  /** Returns whether these runs end with it, and this order merges it as its own does. */
  public boolean liesUnder(RunSet runs, MappingOrder order) {
    return runs.layers().size() >= count
        && (!graph.hasContributions() || order.encoded().equals(graph.order().encoded()))
        && oldestSegments(runs, count).equals(segments);
  }

  /** Has each block verified again, since an index gives what it reads new checksums. */
  public void forgetVerified() {
    segments.forEach(OpenSegment::forgetVerified);
  }

  /** Returns the properties of the entity at a location. */
  public Text entityProperties(int location) {
    NodeTable table = nodes.table(location);
    int row = nodes.row(location);
    return location >= 0
        ? table.properties(row)
        : requireNonNull(graph.node(table.high(row), table.low(row))).metadata();
  }

  /** Returns the properties of the relationship at a location. */
  public Text relationshipProperties(int location) {
    EdgeTable table = edges.table(location);
    int row = edges.row(location);
    return location >= 0
        ? table.properties(row)
        : requireNonNull(graph.edge(table.identity(row))).metadata();
  }

  private <T> List<T> tables(SegmentType type, Class<T> kind) {
    return segments.stream()
        .filter(segment -> segment.ref().type() == type)
        .map(segment -> kind.cast(segment.table()))
        .toList();
  }

  private static List<OpenSegment> oldestSegments(RunSet runs, int count) {
    List<Run> all = runs.manifest().runs();
    List<OpenSegment> segments = new ArrayList<>();
    for (Run run : all.subList(all.size() - count, all.size())) {
      run.segments().forEach(ref -> segments.add(runs.segment(ref)));
    }
    return segments;
  }
}
