package dev.sediment.query.gremlin;

import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.run.GremlinEngine;
import dev.sediment.query.gremlin.internal.run.ResultCursor;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.query.internal.limits.ResultLimit;
import dev.sediment.storage.Snapshot;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CancellationException;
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
  private final GremlinEngine engine;

  /** Creates a runner, which is thread-safe. Its queries share the memory; the rest is for each. */
  public GremlinRunner(GremlinLimits limits) {
    this.limits = limits;
    long memory = Math.min(limits.memoryBytes(), Runtime.getRuntime().maxMemory());
    engine = new GremlinEngine(new MemoryPool(memory).part(memory));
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
    try (Deadline deadline = Deadline.after(limits.timeout())) {
      engine.run(
          snapshot, QueryScript.of(gremlin, bindings), deadline, cursor -> handOn(cursor, results));
    } catch (QueryFailure failure) {
      throw new GremlinException(failure);
    }
  }

  private void handOn(ResultCursor cursor, Results results) throws IOException {
    ResultLimit size = new ResultLimit(limits.resultBytes(), "ask for less");
    for (long count = 1; cursor.advance(); count++) {
      if (count > limits.results()) {
        throw new QueryFailure(
            QueryFailure.Fault.TOO_LARGE,
            "the query has more than " + limits.results() + " results; add limit() or range()");
      }
      results.accept(cursor.toJson(size));
    }
  }
}
