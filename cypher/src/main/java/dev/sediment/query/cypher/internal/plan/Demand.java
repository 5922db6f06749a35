package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.function.AggregateFunction;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import java.util.BitSet;

/**
 * What the later operators of a query need from the rows at one point of the plan.
 *
 * @param slots those that it reads
 * @param duplicates whether its answer depends on how often the same row comes
 */
record Demand(BitSet slots, boolean duplicates) {
  /** Returns what is wanted of a clause's input, if this is wanted of the clause. */
  Demand before(Clause clause) {
    return new Demand(clause.needs(slots), countsDuplicates(clause));
  }

  /** Drops what a clause computes for nobody. */
  Clause trim(Clause clause) {
    return clause instanceof Clause.Compute compute
        ? new Clause.Compute(
            compute.bindings().stream().filter(binding -> reads(binding.variable())).toList())
        : clause;
  }

  boolean reads(Ref variable) {
    return slots.get(variable.slot());
  }

  private boolean countsDuplicates(Clause clause) {
    if (clause instanceof Clause.Page || !clause.isRepeatable()) {
      return true;
    } else if (clause instanceof Clause.Group group) {
      return !group.aggregates().stream()
          .map(binding -> (Term.Aggregate) binding.value())
          .allMatch(
              call ->
                  call.distinct()
                      || call.function() == AggregateFunction.MIN
                      || call.function() == AggregateFunction.MAX);
    }
    return duplicates && !(clause instanceof Clause.Distinct);
  }
}
