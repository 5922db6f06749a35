package dev.sediment.query.cypher.internal.rows;

import dev.sediment.query.cypher.internal.eval.Evaluator;
import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Fanout;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.tree.TermText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Produces one row for each item of a list. Null produces no rows, and any other value produces
 * one.
 */
public record Unwind(Term list, Ref item) implements Operator {
  @Override
  public String details() {
    return TermText.of(new Binding(item, list));
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    @Nullable Object[] slots = run.slots();
    Evaluator source = run.sequence(list);
    return new Fanout(input) {
      private List<?> items = List.of();
      private int index;

      @Override
      protected void begin() {
        Object value = source.get();
        items =
            value instanceof List<?> several ? several : value == null ? List.of() : List.of(value);
        index = 0;
      }

      @Override
      protected boolean advance() {
        if (index == items.size()) {
          return false;
        }
        slots[item.slot()] = items.get(index++);
        return true;
      }
    };
  }
}
