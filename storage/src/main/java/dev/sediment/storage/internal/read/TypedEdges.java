package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.EntityKey;
import java.util.Set;

/**
 * Steps through the visible relationships, with the types of their ends. It reads them a few at a
 * time, for a {@link NodeGroup}.
 */
final class TypedEdges {
  private static final int MOST_ENDS = Integer.SIZE;

  /** A relationship, and the places of its ends in the group. */
  private record Edge(EdgeScan.Found found, boolean whole, int from, int to) {}

  private final EdgeScan scan;
  private final NodeGroup ends;
  private final long[] keys = new long[2 * MOST_ENDS];
  private final Edge[] edges = new Edge[MOST_ENDS];
  private int endCount;
  // A bit for each of the edges that is visible, and has not been passed.
  private int waiting;
  private int current;
  private boolean scanned;

  TypedEdges(GraphReader graph) {
    scan = graph.edges(Set.of());
    ends = graph.nodeGroup(MOST_ENDS);
  }

  /** Moves to the next relationship. Returns false at the end. */
  boolean next() {
    while (waiting == 0) {
      if (scanned) {
        return false;
      }
      readGroup();
    }
    current = Integer.numberOfTrailingZeros(waiting);
    waiting &= waiting - 1;
    return true;
  }

  String type() {
    EdgeScan.Found found = edges[current].found();
    return CommonTexts.decode(found.table().text(found.row(), EdgeColumn.TYPE));
  }

  String fromType() {
    return ends.type(edges[current].from());
  }

  String toType() {
    return ends.type(edges[current].to());
  }

  /** Returns its properties, and folds it only if it must. */
  Text properties() {
    EdgeScan.Found found = edges[current].found();
    return edges[current].whole()
        ? found.table().properties(found.row())
        : scan.fold(found).metadata();
  }

  private void readGroup() {
    endCount = 0;
    int count = 0;
    EntityKey fromKey = null;
    int from = 0;
    while (endCount + 2 <= MOST_ENDS) {
      if (!scan.next()) {
        scanned = true;
        break;
      }
      // A run has the relationships of one entity side by side.
      if (!scan.from().equals(fromKey)) {
        fromKey = scan.from();
        from = addEnd(fromKey.high(), fromKey.low());
      }
      int to = addEnd(scan.farHigh(), scan.farLow());
      edges[count++] = new Edge(scan.found(), scan.isWhole(), from, to);
    }
    int existing = ends.find(keys, 0, endCount);
    for (int i = 0; i < count; i++) {
      int both = 1 << edges[i].from() | 1 << edges[i].to();
      waiting |= (existing & both) == both ? 1 << i : 0;
    }
  }

  private int addEnd(long high, long low) {
    keys[2 * endCount] = high;
    keys[2 * endCount + 1] = low;
    return endCount++;
  }
}
