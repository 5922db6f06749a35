package dev.sediment.query.cypher.internal.rows;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.DistinctValues;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.Account;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps only the first of the rows that have equal values in the given variables. */
public record Distinct(List<Ref> keys) implements Operator {
  @Override
  public String details() {
    return TermText.of(keys);
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    @Nullable Object[] slots = run.slots();
    int[] keySlots = keys.stream().mapToInt(Ref::slot).toArray();
    Account account = run.newAccount();
    return new RowSource() {
      private DistinctValues seen = new DistinctValues(run.graph(), account);

      @Override
      public void open() {
        input.open();
        account.reuse();
        seen = new DistinctValues(run.graph(), account);
      }

      @Override
      public boolean next() {
        while (input.next()) {
          if (keySlots.length == 1
              ? seen.add(slots[keySlots[0]])
              : seen.addRow(run.save(keySlots))) {
            return true;
          }
        }
        return false;
      }
    };
  }
}
