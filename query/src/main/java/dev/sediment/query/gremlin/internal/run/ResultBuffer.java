package dev.sediment.query.gremlin.internal.run;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.internal.limits.ResultLimit;
import java.io.ByteArrayOutputStream;

/** Collects the bytes of one result, within the query's limits on their size and on its heap. */
final class ResultBuffer extends ByteArrayOutputStream {
  private final ResultLimit limit;
  private final GremlinBudget budget;

  ResultBuffer(ResultLimit limit, GremlinBudget budget) {
    this.limit = limit;
    this.budget = budget;
  }

  @Override
  public synchronized void write(byte[] chunk, int offset, int length) {
    limit.add(length);
    // To grow, it needs the old array, one twice as long, and in the end a copy.
    budget.reserve(count + length > buf.length ? 4L * (count + length) : length);
    super.write(chunk, offset, length);
  }
}
