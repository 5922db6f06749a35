package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Fanout;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.NodeSource;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.value.Node;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** For each input row, opens a source of nodes and produces one row for each node. */
final class NodeFanout extends Fanout {
  private final @Nullable Object[] slots;
  private final int slot;
  private final Supplier<NodeSource> open;
  private NodeSource nodes = NodeSource.EMPTY;

  NodeFanout(Execution run, RowSource input, Ref node, Supplier<NodeSource> open) {
    super(input);
    slots = run.slots();
    slot = node.slot();
    this.open = open;
  }

  @Override
  protected void begin() {
    nodes = open.get();
  }

  @Override
  protected boolean advance() {
    Node node = nodes.next();
    slots[slot] = node;
    return node != null;
  }
}
