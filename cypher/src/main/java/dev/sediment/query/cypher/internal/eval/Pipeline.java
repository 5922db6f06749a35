package dev.sediment.query.cypher.internal.eval;

import java.util.List;

/** A sequence of operators, in which each consumes the rows of the previous one. */
public record Pipeline(List<Stage> stages) {
  /** An operator, and how many rows the planner expects of it. */
  public record Stage(Operator operator, double rows) {}
}
