package dev.sediment.query.gremlin;

import dev.sediment.query.internal.limits.QueryFailure;

/**
 * Thrown when a Gremlin query cannot run to completion. The message is written for the query's
 * author.
 */
public final class GremlinException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the query failed. */
  public enum Reason {
    /** The text is not a single Gremlin traversal, or it uses a name that is not bound. */
    MALFORMED,
    /** The query writes, uses a step or strategy that is not allowed, or is too long. */
    REFUSED,
    /** A step failed while the query ran, as {@code sum()} does on strings. */
    FAILED,
    /** The query ran longer than {@link GremlinLimits#timeout}. */
    TIMED_OUT,
    /** The query needed more of {@link GremlinLimits#memoryBytes} than was free. */
    OVER_MEMORY,
    /**
     * The results exceeded {@link GremlinLimits#results} or {@link GremlinLimits#resultBytes}, or a
     * value was nested too deeply.
     */
    TOO_LARGE
  }

  private final Reason reason;

  GremlinException(QueryFailure failure) {
    super(failure.getMessage(), failure.getCause());
    reason =
        switch (failure.fault()) {
          case MALFORMED -> Reason.MALFORMED;
          case REFUSED -> Reason.REFUSED;
          case FAILED -> Reason.FAILED;
          case TIMED_OUT -> Reason.TIMED_OUT;
          case OVER_MEMORY, BUSY -> Reason.OVER_MEMORY;
          case TOO_LARGE -> Reason.TOO_LARGE;
        };
  }

  /** Returns why the query failed. */
  public Reason reason() {
    return reason;
  }
}
