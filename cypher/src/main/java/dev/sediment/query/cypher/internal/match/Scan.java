package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.Labels;
import dev.sediment.query.cypher.internal.tree.Ref;
import java.util.Set;

/** Produces each node that has any of the labels, or every node if no label is given. */
public record Scan(Ref node, Set<String> labels) implements Operator {
  @Override
  public String details() {
    return "(" + node.name() + (labels.isEmpty() ? "" : ":" + String.join("|", labels)) + ")";
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    return new NodeFanout(run, input, node, () -> Labels.scan(run.graph(), labels));
  }
}
