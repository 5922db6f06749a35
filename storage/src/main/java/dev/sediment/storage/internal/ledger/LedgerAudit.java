package dev.sediment.storage.internal.ledger;

import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.read.NodeScan;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;

/**
 * Checks that the ledger agrees with the parts: each part's count must equal the number of ledger
 * entries that list its record. It compares two sums of hashes, and so needs only constant memory.
 */
public final class LedgerAudit {
  private LedgerAudit() {}

  /** Returns whether they agree in these layers, which must be all the runs of a store. */
  public static boolean balances(List<Layer> runs) {
    long sum = 0;
    for (NodeScan entries = new NodeScan(Layer.select(runs, Layer::ledger), null);
        entries.next(); ) {
      for (var state : new LedgerEntry(entries.fold().values()).states().entrySet()) {
        Text mapping = Text.of(state.getKey());
        for (String id : state.getValue().entities()) {
          sum += mix(mapping, Blake3.key(id).low());
        }
        for (String id : state.getValue().relationships()) {
          sum += mix(mapping, hash(EdgeIdentity.ofId(id)));
        }
      }
    }

    for (Layer layer : Layer.select(runs, Layer::contributions)) {
      for (NodeTable nodes : layer.nodes()) {
        sum -= counts(nodes, nodes::low);
      }
      for (EdgeTable edges : layer.edges()) {
        sum -= counts(edges, row -> hash(edges.identity(row)));
      }
    }
    return sum == 0;
  }

  private static long counts(Table table, IntToLongFunction record) {
    long sum = 0;
    for (int row = 0; row < table.size(); row++) {
      for (Part part : PartList.read(table, row)) {
        sum += part.count() * mix(part.mapping(), record.applyAsLong(row));
      }
    }
    return sum;
  }

  private static long hash(EdgeIdentity edge) {
    return edge.hasId()
        ? edge.idKey().high()
        : mix(edge.type(), edge.from().low() ^ edge.to().high());
  }

  private static long mix(Text text, long key) {
    return new SplittableRandom(text.longHash() ^ key).nextLong();
  }
}
