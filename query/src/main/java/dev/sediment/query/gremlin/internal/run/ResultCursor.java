package dev.sediment.query.gremlin.internal.run;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.FAILED;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.gremlin.internal.wire.WireFormat;
import dev.sediment.query.internal.limits.ResultLimit;
import dev.sediment.schemas.codec.JsonSyntax;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.Set;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.jspecify.annotations.Nullable;

/**
 * The results of a running query, one at a time. Finding a result and writing it both count against
 * the query's limits, and each method throws a {@code QueryFailure} if the query cannot go on.
 */
public final class ResultCursor {
  @FunctionalInterface
  private interface Writing {
    void run() throws IOException;
  }

  private final Iterator<?> results;
  private final StoredGraph graph;
  private final GremlinBudget budget;
  private @Nullable Object current;

  ResultCursor(Iterator<?> results, StoredGraph graph, GremlinBudget budget) {
    this.results = results;
    this.graph = graph;
    this.budget = budget;
  }

  /** Moves to the next result, or returns false if there is none. */
  public boolean advance() {
    return GremlinEngine.attempt(
        FAILED,
        budget,
        () -> {
          boolean more = results.hasNext();
          current = more ? results.next() : null;
          return more;
        });
  }

  /** Writes the result as JSON in UTF-8, to a stream that pays for its own memory. */
  public void writeJson(OutputStream out) {
    attempt(
        () -> {
          // Closed only on success: closing writes, and would meet the same limit again.
          JsonGenerator json = JsonSyntax.generator(out);
          new ResultJson(graph, json).write(current);
          json.close();
        });
  }

  /** Returns the result as JSON in UTF-8. */
  public byte[] toJson(ResultLimit limit) {
    ResultBuffer buffer = new ResultBuffer(limit, budget);
    writeJson(buffer);
    return buffer.toByteArray();
  }

  /**
   * Writes the result for a driver, to a stream that pays for its own memory.
   *
   * @param withProperties whether vertices and edges have their properties
   * @param unreadable the types that this driver cannot read, which it gets as maps
   */
  public void write(
      WireFormat format, boolean withProperties, Set<DataType> unreadable, OutputStream out) {
    DriverValues values = new DriverValues(graph, budget, withProperties, unreadable);
    attempt(() -> format.write(values.copy(current), out));
  }

  private void attempt(Writing writing) {
    GremlinEngine.attempt(
        FAILED,
        budget,
        () -> {
          writing.run();
          return true;
        });
  }
}
