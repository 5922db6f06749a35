package dev.sediment.query.cypher;

import dev.sediment.query.internal.limits.QueryFailure;

/**
 * Thrown when an openCypher query cannot run to completion. The message is written for the query's
 * author.
 */
public final class CypherException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the query failed. */
  public enum Reason {
    /** The text is not a valid query, or a parameter has no value. */
    MALFORMED,
    /** The query writes, uses an unsupported feature, or is too long or too deeply nested. */
    REFUSED,
    /** An operation failed while the query ran, such as a division by zero. */
    FAILED,
    /** The query ran longer than {@link Cypher#withTimeout} allows. */
    TIMED_OUT,
    /** The query needed more memory than was free in its pool. */
    OVER_MEMORY,
    /** A value is too long or too deeply nested. */
    TOO_LARGE
  }

  private final Reason reason;
  private final int line;
  private final int column;

  CypherException(QueryFailure failure) {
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
    QueryFailure.Place place = failure.place();
    line = place == null ? 0 : place.line();
    column = place == null ? 0 : place.column();
  }

  /** Returns why the query failed. */
  public Reason reason() {
    return reason;
  }

  /**
   * Returns the line of the error in the query's text, counted from 1, or 0 if the error has no
   * position.
   */
  public int line() {
    return line;
  }

  /**
   * Returns the column of the error, in code points counted from 1, or 0 if the error has no
   * position.
   */
  public int column() {
    return column;
  }
}
