package dev.sediment.query.http.internal.exchange;

import dev.sediment.query.MemoryLimitException;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.error.LocationUnreachableException;
import dev.sediment.storage.error.StoreException;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Converts any exception that ends a request into the problem document for its client. */
public final class RequestFailures {
  private static final Logger LOGGER = LoggerFactory.getLogger(RequestFailures.class);

  private RequestFailures() {}

  /** Explains what a request to this route threw, and logs it if the fault is the server's. */
  public static Problem explain(Throwable failure, String route, Deadline deadline) {
    if (failure instanceof Problem problem) {
      return problem;
    } else if (failure instanceof QueryFailure stopped) {
      return Problem.of(stopped);
    } else if (failure instanceof MemoryLimitException) {
      return new Problem(Problem.Code.OVER_MEMORY, "" + failure.getMessage());
    } else if (failure instanceof CancellationException && deadline.passed()) {
      return new Problem(
          Problem.Code.TIMED_OUT,
          "The query was stopped at its time limit of " + deadline.limit().toMillis() + " ms");
    } else if (failure instanceof CancellationException) {
      return new Problem(Problem.Code.BUSY, "The server is stopping");
    } else if (failure instanceof LocationUnreachableException) {
      return new Problem(Problem.Code.NOT_READY, "" + failure.getMessage());
    }
    LOGGER.error("A request to {} failed", route, failure);
    if (failure instanceof StoreException) {
      return new Problem(Problem.Code.STORE_FAILED, "" + failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      return new Problem(Problem.Code.BUSY, "The server is short of memory; try again shortly");
    }
    return new Problem(Problem.Code.INTERNAL, "The request failed; the server's log has the cause");
  }
}
