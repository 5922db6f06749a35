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

/**
 * Runs Gremlin text, which may come from untrusted users: a query can only read, and is stopped
 * when it exceeds the {@link GremlinLimits}. A runner is thread-safe and needs no closing. Use one
 * runner for all queries, so that they share one memory limit.
 */
public final class GremlinRunner {
  /** Receives the results of a query, in order, on the thread that runs it. */
  @FunctionalInterface
  public interface Results {
    /** Receives one result: a JSON value on one line, in UTF-8. */
    void accept(byte[] json) throws IOException;
  }

  private final GremlinLimits limits;
  private final GremlinEngine engine;

  /**
   * Creates a runner. Its running queries share the memory limit; the other limits apply to each
   * query separately.
   */
  public GremlinRunner(GremlinLimits limits) {
    this.limits = limits;
    long memory = Math.min(limits.memoryBytes(), Runtime.getRuntime().maxMemory());
    engine = new GremlinEngine(new MemoryPool(memory).part(memory));
  }

  /** Returns the limits that this runner enforces. */
  public GremlinLimits limits() {
    return limits;
  }

  /**
   * Runs one traversal on the calling thread, and passes each result to {@code results} as it is
   * found. It does not close the snapshot.
   *
   * @param bindings values for the names in the text: null, numbers, strings, booleans, lists and
   *     maps, as {@code PropertyMap.toMap} returns them
   * @throws GremlinException if the query is invalid, fails or exceeds a limit; {@code results} may
   *     already have received some results
   * @throws IOException if {@code results} throws it
   * @throws CancellationException if the thread is interrupted; its interrupt flag stays set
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
    ResultLimit size =
        new ResultLimit(limits.resultBytes(), "add limit(), or return fewer properties");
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
