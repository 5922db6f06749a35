package dev.sediment.query.cypher.internal.run;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Plan;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.parse.Binder;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Statement;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.JavaValues;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.Snapshot;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A query in progress. It executes only during calls of {@link #next}, and is not thread-safe.
 *
 * <p>A query that began without the topology index restarts when the index is ready, unless it has
 * already returned a row. On the index it is planned anew and may be a hundred times as fast.
 */
public final class RunningQuery {
  private static final PlanCache PLANS = new PlanCache();

  /** Ends a run on the records. */
  private static final class IndexArrived extends RuntimeException {
    private static final long serialVersionUID = 1;

    IndexArrived() {
      super(null, null, false, false);
    }
  }

  private final Snapshot snapshot;
  private final PlanCache.Prepared prepared;
  private final Statement statement;
  private final Map<String, @Nullable Object> parameters;
  private final MemoryPool.Share memory;
  private final long heldBeforeRun;
  private final int[] columnSlots;
  private Plan plan;
  private Execution run;
  private Account rowAccount;
  private @Nullable RowSource rows;
  private @Nullable Iterator<List<@Nullable Object>> planRows;
  private boolean hasGivenRow;
  private boolean finished;

  private RunningQuery(
      Snapshot snapshot,
      String text,
      Map<String, ? extends @Nullable Object> parameters,
      MemoryPool.Share memory) {
    this.snapshot = snapshot;
    this.memory = memory;
    prepared = PLANS.get(text, () -> Binder.read(text, new Account(memory)));
    // The parser's own tree is garbage now.
    memory.resize(Math.min(memory.held(), (long) PlanCache.BYTES_PER_CHARACTER * text.length()));
    statement = prepared.statement;
    this.parameters = readParameters(statement, parameters, new Account(memory));
    columnSlots = statement.columns().values().stream().mapToInt(Ref::slot).toArray();
    heldBeforeRun = memory.held();
    prepareRun();
  }

  /**
   * Checks and plans a query. The caller closes the share when it is done with the query.
   *
   * @throws QueryFailure if the query cannot begin
   * @throws java.util.concurrent.CancellationException if the thread was interrupted
   */
  public static RunningQuery begin(
      Snapshot snapshot,
      String text,
      Map<String, ? extends @Nullable Object> parameters,
      MemoryPool.Share memory) {
    return attempt(() -> new RunningQuery(snapshot, text, parameters, memory));
  }

  public List<String> columns() {
    return statement.purpose() == Statement.Purpose.RUN
        ? List.copyOf(statement.columns().keySet())
        : PlanTable.columns(statement.purpose());
  }

  /** Returns the next row as Java values, or null at the end. It throws as {@link #begin} does. */
  public @Nullable List<@Nullable Object> next() {
    Supplier<@Nullable List<@Nullable Object>> nextRow =
        statement.purpose() == Statement.Purpose.RUN ? this::nextResult : this::nextOfPlan;
    while (true) {
      try {
        List<@Nullable Object> row = attempt(() -> run.graph().hold(nextRow));
        hasGivenRow = true;
        return row;
      } catch (IndexArrived e) {
        attempt(
            () -> {
              prepareRun();
              return null;
            });
      }
    }
  }

  private void prepareRun() {
    memory.resize(heldBeforeRun);
    GraphAccess graph = GraphAccess.of(snapshot, this::lookForIndex);
    plan = prepared.planFor(graph);
    run =
        new Execution(
            plan, graph, parameters, memory, statement.purpose() == Statement.Purpose.PROFILE);
    rowAccount = run.newAccount();
    rows = null;
  }

  private void lookForIndex() {
    if (!hasGivenRow && snapshot.numbered().isPresent()) {
      throw new IndexArrived();
    }
  }

  private @Nullable List<@Nullable Object> nextResult() {
    if (!advance()) {
      return null;
    }
    rowAccount.reuse();
    @Nullable Object[] row = run.save(columnSlots);
    for (int i = 0; i < row.length; i++) {
      row[i] = JavaValues.write(row[i], rowAccount);
    }
    return Collections.unmodifiableList(Arrays.asList(row));
  }

  private @Nullable List<@Nullable Object> nextOfPlan() {
    if (planRows == null) {
      while (statement.purpose() == Statement.Purpose.PROFILE && advance()) {
        Deadline.checkInterrupt();
      }
      planRows =
          PlanTable.rows(plan, statement.purpose() == Statement.Purpose.PROFILE ? run : null)
              .iterator();
    }
    return planRows.hasNext() ? planRows.next() : null;
  }

  private boolean advance() {
    if (rows == null) {
      rows = run.start(plan.main());
      rows.open();
    }
    finished = finished || !rows.next();
    return !finished;
  }

  private static Map<String, @Nullable Object> readParameters(
      Statement statement, Map<String, ? extends @Nullable Object> given, Account account) {
    Map<String, @Nullable Object> values = new HashMap<>();
    statement
        .parameters()
        .forEach(
            (name, place) -> {
              if (!given.containsKey(name) && statement.purpose() != Statement.Purpose.EXPLAIN) {
                throw QueryFailure.at(
                    place,
                    QueryFailure.Fault.MALFORMED,
                    "The parameter $" + name + " has no value");
              }
              try {
                values.put(name, JavaValues.read(given.get(name)));
                account.add(ValueSizes.of(values.get(name)));
              } catch (IllegalArgumentException e) {
                throw QueryFailure.at(
                    place,
                    QueryFailure.Fault.MALFORMED,
                    "The parameter $" + name + " cannot be used: " + e.getMessage());
              }
            });
    return values;
  }

  /** The limits on nesting suit a thread's usual stack. This is for a smaller one. */
  private static <T extends @Nullable Object> T attempt(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      throw new QueryFailure(QueryFailure.Fault.REFUSED, "The query is nested too deeply");
    }
  }
}
