package dev.sediment.query.cypher.internal.tree;

import dev.sediment.query.cypher.internal.value.StaticType;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;

/**
 * A variable. Each has its own slot in the array that contains a running query's current row. An
 * alias is the same variable under another name.
 *
 * @param name the first name that it had, for plans
 * @param matched whether it is sure to hold a node or an edge, and never null
 */
public record Ref(int slot, String name, StaticType type, boolean matched) implements Term {
  /** Returns the slots of some variables. */
  public static BitSet slots(Collection<Ref> variables) {
    BitSet slots = new BitSet();
    variables.forEach(variable -> slots.set(variable.slot));
    return slots;
  }

  @Override
  public List<Term> parts() {
    return List.of();
  }

  @Override
  public Term with(List<Term> parts) {
    return this;
  }

  @Override
  public BitSet reads() {
    return slots(List.of(this));
  }
}
