package dev.sediment.query.gremlin;

import static dev.sediment.query.gremlin.GremlinException.Reason.FAILED;
import static dev.sediment.query.gremlin.GremlinException.Reason.MALFORMED;
import static dev.sediment.query.gremlin.GremlinException.Reason.TIMED_OUT;
import static dev.sediment.query.gremlin.GremlinException.Reason.TOO_LARGE;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.error.StoreException;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;
import org.jspecify.annotations.Nullable;

/** Runs Gremlin text that need not be trusted: it can only read, and only within limits. */
public final class GremlinRunner {
  /** Takes the results of a query, in order. */
  @FunctionalInterface
  public interface Results {
    /** Takes one result: a JSON value on one line, in UTF-8. */
    void accept(byte[] json) throws IOException;
  }

  private final GremlinLimits limits;
  private final MemoryPool memory;

  /** Creates a runner, which is thread-safe. Its queries share the memory; the rest is for each. */
  public GremlinRunner(GremlinLimits limits) {
    this.limits = limits;
    this.memory = new MemoryPool(limits.memoryBytes());
  }

  /** Returns the limits of each query. */
  public GremlinLimits limits() {
    return limits;
  }

  /**
   * Runs one traversal on the calling thread. The snapshot stays open.
   *
   * @param bindings values for the text's variables, as {@code PropertyMap.toMap} gives them
   * @throws GremlinException if there is no complete answer; some results may have been handed on
   * @throws IOException if {@code results} threw it
   * @throws CancellationException if the thread was interrupted; its flag stays set
   */
  public void run(
      Snapshot snapshot,
      String gremlin,
      Map<String, ? extends @Nullable Object> bindings,
      Results results)
      throws IOException {
    snapshot.positions(); // A closed snapshot is the caller's fault, not the query's.
    try (Deadline deadline = new Deadline(limits.timeout());
        Budget budget = new Budget(memory, deadline)) {
      try {
        SnapshotGraph graph = new SnapshotGraph(snapshot, budget::reserve);
        Query query =
            attempt(
                MALFORMED, budget, () -> new Query(graph.traversal(), gremlin, bindings, budget));
        Iterator<?> answers = attempt(FAILED, budget, query::results);
        ResultBuffer buffer = new ResultBuffer(graph, limits, budget);
        while (attempt(FAILED, budget, answers::hasNext)) {
          results.accept(attempt(FAILED, budget, () -> buffer.toJson(answers.next())));
        }
      } catch (CancellationException | IOException e) {
        if (deadline.passed()) {
          throw new GremlinException(
              TIMED_OUT,
              "the query was stopped at its time limit of " + limits.timeout().toMillis() + " ms");
        }
        throw e;
      }
    }
  }

  /** Tells the faults of a query from those of the store, and from an interrupt. */
  private static <R> R attempt(GremlinException.Reason reason, Budget budget, Callable<R> work) {
    try {
      return work.call();
    } catch (GremlinException | StoreException | CancellationException e) {
      throw e;
    } catch (TraversalInterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the query was interrupted");
    } catch (Exception e) {
      throw new GremlinException(reason, describe(e), e);
    } catch (StackOverflowError e) {
      throw new GremlinException(TOO_LARGE, "the query, or a value in it, is nested too deeply");
    } catch (OutOfMemoryError e) {
      // The heap was short for other reasons. Dropping this query is the best help there is.
      throw budget.overMemory();
    }
  }

  private static String describe(Exception failure) {
    String message = Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    if (failure instanceof ClassCastException) {
      return "a step met the wrong kind of value: "
          + message.replaceFirst(" \\(.*", "").replaceAll("class (\\w+\\.)*", "");
    }
    return message;
  }
}
