package dev.sediment.query.gremlin;

import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A query gave no complete answer. The message is for the person who wrote it. */
public final class GremlinException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_MESSAGE = 1000;

  /** Why there is no answer. */
  public enum Reason {
    /** The text is not one Gremlin traversal, or a parameter is not bound. */
    MALFORMED,
    /** The text does something other than read this graph. */
    REFUSED,
    /** A step could not do its work, such as a sum of texts. */
    FAILED,
    /** It passed {@link GremlinLimits#timeout}. */
    TIMED_OUT,
    /** It passed {@link GremlinLimits#memoryBytes}. */
    OVER_MEMORY,
    /** It passed {@link GremlinLimits#results} or {@link GremlinLimits#resultBytes}. */
    TOO_LARGE
  }

  private final Reason reason;

  GremlinException(Reason reason, String message) {
    this(reason, message, null);
  }

  GremlinException(Reason reason, String message, @Nullable Throwable cause) {
    // A message may quote a value of any size.
    super(StringUtils.abbreviate(message, LONGEST_MESSAGE), cause);
    this.reason = reason;
  }

  /** Returns why there is no answer. */
  public Reason reason() {
    return reason;
  }
}
