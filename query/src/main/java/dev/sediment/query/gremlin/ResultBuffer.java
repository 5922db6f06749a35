package dev.sediment.query.gremlin;

import static dev.sediment.query.gremlin.GremlinException.Reason.TOO_LARGE;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Collects the JSON of one result after another, within the limits on their number and size. */
final class ResultBuffer extends ByteArrayOutputStream {
  private static final JsonFactory JSON = new JsonFactory();

  private final SnapshotGraph graph;
  private final GremlinLimits limits;
  private final Budget budget;
  private long results;
  private long bytes;

  ResultBuffer(SnapshotGraph graph, GremlinLimits limits, Budget budget) {
    this.graph = graph;
    this.limits = limits;
    this.budget = budget;
  }

  byte[] toJson(@Nullable Object result) throws IOException {
    if (++results > limits.results()) {
      throw new GremlinException(
          TOO_LARGE,
          "the query has more than " + limits.results() + " results; add limit() or range()");
    }
    reset();
    // Closed only on success: closing writes, and would meet the same limit again.
    JsonGenerator out = JSON.createGenerator(this);
    new ResultJson(graph, out).write(result);
    out.close();
    return toByteArray();
  }

  @Override
  public synchronized void write(byte[] chunk, int offset, int length) {
    bytes += length;
    if (bytes > limits.resultBytes()) {
      throw new GremlinException(
          TOO_LARGE,
          "the query's results are larger than " + limits.resultBytes() + " bytes; ask for less");
    }
    // To grow, it needs the old array, one twice as long, and in the end a copy.
    budget.reserve(count + length > buf.length ? 4L * (count + length) : length);
    super.write(chunk, offset, length);
  }
}
