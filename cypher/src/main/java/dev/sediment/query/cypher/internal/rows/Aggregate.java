package dev.sediment.query.cypher.internal.rows;

import dev.sediment.query.cypher.internal.eval.Evaluator;
import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.function.Accumulator;
import dev.sediment.query.cypher.internal.function.AggregateFunction;
import dev.sediment.query.cypher.internal.graph.DistinctValues;
import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Equivalence;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.query.internal.limits.Deadline;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Produces one row for each group, in the order in which the groups first appeared. Without
 * grouping keys there is always exactly one row.
 */
public record Aggregate(List<Ref> keys, List<Binding> aggregates) implements Operator {
  private static final int BYTES_PER_ACCUMULATOR = 96;

  @Override
  public String details() {
    return Stream.concat(keys.stream().map(Ref::name), aggregates.stream().map(TermText::of))
        .collect(Collectors.joining(", "));
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    return new Groups(this, run, input);
  }

  /** One aggregate function, ready to be fed. */
  private record Feed(
      AggregateFunction function, boolean distinct, Evaluator value, Evaluator second, int slot) {}

  private static final class Group {
    final @Nullable Object[] key;
    final Accumulator[] accumulators;
    final @Nullable DistinctValues[] seen;

    Group(@Nullable Object[] key, int size) {
      this.key = key;
      accumulators = new Accumulator[size];
      seen = new DistinctValues[size];
    }
  }

  private static final class Groups implements RowSource {
    private final Execution run;
    private final RowSource input;
    private final int[] keySlots;
    private final Feed[] feeds;
    private final Account account;
    private @Nullable Iterator<Group> rest;
    private @Nullable Object @Nullable [] lastKey;

    Groups(Aggregate plan, Execution run, RowSource input) {
      this.run = run;
      this.input = input;
      keySlots = plan.keys.stream().mapToInt(Ref::slot).toArray();
      account = run.newAccount();
      feeds =
          plan.aggregates.stream()
              .map(
                  binding -> {
                    Term.Aggregate call = (Term.Aggregate) binding.value();
                    Term second =
                        call.parts().size() > 1 ? call.parts().get(1) : Term.Constant.NULL;
                    return new Feed(
                        call.function(),
                        call.distinct(),
                        run.evaluator(call.parts().get(0)),
                        run.evaluator(second),
                        binding.variable().slot());
                  })
              .toArray(Feed[]::new);
    }

    @Override
    public void open() {
      input.open();
      account.reuse();
      rest = null;
      lastKey = null;
    }

    @Override
    public boolean next() {
      if (rest == null) {
        rest = keySlots.length == 0 ? oneGroup() : manyGroups();
      }
      Deadline.checkInterrupt();
      if (!rest.hasNext()) {
        return false;
      }
      Group group = rest.next();
      run.restore(keySlots, group.key);
      for (int i = 0; i < feeds.length; i++) {
        run.slots()[feeds[i].slot] = group.accumulators[i].result();
      }
      return true;
    }

    private Iterator<Group> oneGroup() {
      Group group = newGroup(run.save(keySlots));
      while (input.next()) {
        feed(group);
      }
      return List.of(group).iterator();
    }

    private Iterator<Group> manyGroups() {
      Map<@Nullable Object, Group> groups = new LinkedHashMap<>();
      while (input.next()) {
        @Nullable Object[] values = run.save(keySlots);
        Object key = Equivalence.keyOfRow(values);
        Group group = groups.get(key);
        if (group == null) {
          group = newGroup(values);
          groups.put(key, group);
        }
        feed(group);
      }
      return groups.values().iterator();
    }

    private Group newGroup(@Nullable Object[] key) {
      account.add(
          2L * ValueSizes.HASH_ENTRY
              + ValueSizes.ofRow(key, lastKey)
              + (long) BYTES_PER_ACCUMULATOR * feeds.length);
      lastKey = key;
      Group group = new Group(key, feeds.length);
      for (int i = 0; i < feeds.length; i++) {
        group.accumulators[i] = feeds[i].function.start(account);
        group.seen[i] = feeds[i].distinct ? new DistinctValues(run.graph(), account) : null;
      }
      return group;
    }

    private void feed(Group group) {
      for (int i = 0; i < feeds.length; i++) {
        Object value = feeds[i].value.get();
        DistinctValues seen = group.seen[i];
        if (value != null && (seen == null || seen.add(value))) {
          group.accumulators[i].add(value, feeds[i].second.get());
        }
      }
    }
  }
}
