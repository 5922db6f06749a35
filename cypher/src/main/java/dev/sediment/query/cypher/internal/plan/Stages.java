package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.Pipeline;
import java.util.ArrayList;
import java.util.List;

/** A builder for a pipeline. */
final class Stages {
  private final List<Pipeline.Stage> stages = new ArrayList<>();
  private final double inputRows;

  Stages(double inputRows) {
    this.inputRows = inputRows;
  }

  /** Returns the rows that are expected so far. */
  double rows() {
    return stages.isEmpty() ? inputRows : stages.get(stages.size() - 1).rows();
  }

  void add(Operator operator, double rows) {
    stages.add(new Pipeline.Stage(operator, Estimates.finite(rows)));
  }

  int size() {
    return stages.size();
  }

  Operator get(int index) {
    return stages.get(index).operator();
  }

  /** Puts an operator that gives a row for each of its input's in the place of another. */
  void replace(int index, Operator operator) {
    double rows = index == 0 ? inputRows : stages.get(index - 1).rows();
    for (int i = index; i < stages.size(); i++) {
      stages.set(i, new Pipeline.Stage(i == index ? operator : get(i), rows));
    }
  }

  Pipeline toPipeline() {
    return new Pipeline(List.copyOf(stages));
  }
}
