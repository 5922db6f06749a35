package dev.sediment.query.cypher.internal.eval;

import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.internal.limits.MemoryPool;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of one execution of a plan: the current row, and everything else that its operators
 * share.
 */
public final class Execution {
  private final Plan plan;
  private final GraphAccess graph;
  private final Map<String, @Nullable Object> parameters;
  private final MemoryPool.Share memory;
  private final @Nullable Object[] slots;
  private final Instant began = Instant.now();
  private final @Nullable IdentityHashMap<Operator, LongAdder> rowCounts;

  /**
   * Prepares a run.
   *
   * @param counting whether to count the rows of each operator
   */
  public Execution(
      Plan plan,
      GraphAccess graph,
      Map<String, @Nullable Object> parameters,
      MemoryPool.Share memory,
      boolean counting) {
    this.plan = plan;
    this.graph = graph;
    this.parameters = parameters;
    this.memory = memory;
    slots = new Object[plan.slots()];
    rowCounts = counting ? new IdentityHashMap<>() : null;
  }

  public GraphAccess graph() {
    return graph;
  }

  /** Returns the current row. */
  public @Nullable Object[] slots() {
    return slots;
  }

  public Account newAccount() {
    return new Account(memory);
  }

  public Evaluator evaluator(Term term) {
    return new Evaluators(this).of(term);
  }

  /** Returns a test of whether all of some conditions are true. */
  public BooleanSupplier test(List<Term> conditions) {
    if (conditions.isEmpty()) {
      return () -> true;
    }
    Evaluator[] tests = conditions.stream().map(this::evaluator).toArray(Evaluator[]::new);
    return () -> {
      for (Evaluator test : tests) {
        if (!Truth.holds(test.get())) {
          return false;
        }
      }
      return true;
    };
  }

  /** Returns what evaluates a list for a loop over it. A {@code range()} then takes no heap. */
  public Evaluator sequence(Term list) {
    return new Evaluators(this).sequence(list);
  }

  /**
   * Creates the operators of a pipeline. Its input is one row: whatever the slots hold when it is
   * opened.
   */
  public RowSource start(Pipeline pipeline) {
    RowSource source = new CurrentRow();
    for (Pipeline.Stage stage : pipeline.stages()) {
      source = stage.operator().start(this, source);
      if (rowCounts != null) {
        source =
            new Counted(
                source, rowCounts.computeIfAbsent(stage.operator(), unused -> new LongAdder()));
      }
    }
    return source;
  }

  /** Returns how many rows an operator has given, if they are counted. */
  public long rowsOf(Operator operator) {
    LongAdder count = rowCounts == null ? null : rowCounts.get(operator);
    return count == null ? 0 : count.sum();
  }

  /** Copies some slots. */
  public @Nullable Object[] save(int[] which) {
    @Nullable Object[] values = new Object[which.length];
    for (int i = 0; i < which.length; i++) {
      values[i] = slots[which[i]];
    }
    return values;
  }

  /** Puts back what {@link #save} returned. */
  public void restore(int[] which, @Nullable Object[] values) {
    for (int i = 0; i < which.length; i++) {
      slots[which[i]] = values[i];
    }
  }

  Plan plan() {
    return plan;
  }

  @Nullable Object parameter(String name) {
    return parameters.get(name);
  }

  Instant began() {
    return began;
  }

  private static final class CurrentRow implements RowSource {
    private boolean given;

    @Override
    public void open() {
      given = false;
    }

    @Override
    public boolean next() {
      boolean first = !given;
      given = true;
      return first;
    }
  }

  private record Counted(RowSource source, LongAdder count) implements RowSource {
    @Override
    public void open() {
      source.open();
    }

    @Override
    public boolean next() {
      boolean found = source.next();
      count.add(found ? 1 : 0);
      return found;
    }
  }
}
