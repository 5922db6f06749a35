package dev.sediment.query.cypher.internal.rows;

import dev.sediment.query.cypher.internal.eval.Evaluator;
import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.SortOrder;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.query.internal.limits.Deadline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort. With a {@code LIMIT}, it keeps only the rows up to that limit, and stops
 * evaluating a row's keys as soon as the row cannot be among them.
 *
 * @param kept the slots that are needed afterwards
 */
public record Sort(List<Clause.SortKey> keys, BitSet kept, Clause.@Nullable Page page)
    implements Operator {
  private static final int BYTES_PER_ENTRY = 48;

  @Override
  public String name() {
    return page == null ? "Sort" : "Top";
  }

  @Override
  public String details() {
    return keys.stream()
        .map(key -> TermText.of(key.value()) + (key.descending() ? " DESC" : ""))
        .collect(Collectors.joining(", "));
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    return new Sorted(this, run, input);
  }

  private static final class Entry {
    final @Nullable Object[] keys;
    final @Nullable Object[] row;
    final long arrival;
    final long bytes;

    Entry(@Nullable Object[] keys, @Nullable Object[] row, long arrival, @Nullable Entry previous) {
      this.keys = keys;
      this.row = row;
      this.arrival = arrival;
      bytes =
          BYTES_PER_ENTRY
              + ValueSizes.ofRow(keys, null)
              + ValueSizes.ofRow(row, previous == null ? null : previous.row);
    }
  }

  private static final class Sorted implements RowSource {
    private final Execution run;
    private final RowSource input;
    private final Evaluator[] keys;
    private final boolean[] descending;
    private final int[] kept;
    private final LongSupplier wanted;
    private final Account account;
    private @Nullable Iterator<Entry> rest;

    Sorted(Sort plan, Execution run, RowSource input) {
      this.run = run;
      this.input = input;
      keys = new Evaluator[plan.keys.size()];
      descending = new boolean[keys.length];
      for (int i = 0; i < keys.length; i++) {
        keys[i] = run.evaluator(plan.keys.get(i).value());
        descending[i] = plan.keys.get(i).descending();
      }
      kept = plan.kept.stream().toArray();
      wanted = plan.page == null ? () -> Long.MAX_VALUE : new Limit.Bounds(plan.page, run)::end;
      account = run.newAccount();
    }

    @Override
    public void open() {
      input.open();
      account.reuse();
      rest = null;
    }

    @Override
    public boolean next() {
      if (rest == null) {
        List<Entry> entries = read(wanted.getAsLong());
        entries.sort(this::compare);
        rest = entries.iterator();
      }
      Deadline.checkInterrupt();
      if (!rest.hasNext()) {
        return false;
      }
      run.restore(kept, rest.next().row);
      return true;
    }

    private List<Entry> read(long most) {
      List<Entry> entries = new ArrayList<>();
      Entry last = null;
      @Nullable Object[] values = new Object[keys.length];
      while (entries.size() < most) {
        if (!input.next()) {
          return entries;
        }
        last = keep(values, 0, entries.size(), last);
        entries.add(last);
      }
      PriorityQueue<Entry> worstFirst = new PriorityQueue<>((a, b) -> compare(b, a));
      worstFirst.addAll(entries);
      entries.clear();
      for (long arrival = most; most > 0 && input.next(); arrival++) {
        @Nullable Object[] worst = worstFirst.element().keys;
        int order = 0;
        int known = 0;
        for (; known < keys.length && order == 0; known++) {
          values[known] = keys[known].get();
          order = compare(known, values[known], worst[known]);
        }
        if (order < 0) {
          account.add(-worstFirst.remove().bytes);
          last = keep(values, known, arrival, last);
          worstFirst.add(last);
        }
      }
      entries.addAll(worstFirst);
      return entries;
    }

    /** Evaluates the keys that are not known yet, which may set slots, and then copies the row. */
    private Entry keep(
        @Nullable Object[] values, int known, long arrival, @Nullable Entry previous) {
      for (int i = known; i < keys.length; i++) {
        values[i] = keys[i].get();
      }
      Entry entry = new Entry(values.clone(), run.save(kept), arrival, previous);
      account.add(entry.bytes);
      return entry;
    }

    private int compare(Entry left, Entry right) {
      Deadline.checkInterrupt();
      for (int i = 0; i < keys.length; i++) {
        int order = compare(i, left.keys[i], right.keys[i]);
        if (order != 0) {
          return order;
        }
      }
      return Long.compare(left.arrival, right.arrival);
    }

    private int compare(int key, @Nullable Object first, @Nullable Object second) {
      return descending[key] ? SortOrder.compare(second, first) : SortOrder.compare(first, second);
    }
  }
}
