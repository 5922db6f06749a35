package dev.sediment.query.internal.limits;

/**
 * Counts the bytes of one result as they are written, and stops the query when there are too many.
 */
public final class ResultLimit {
  private final long mostBytes;
  private final String advice;
  private long bytes;

  /** Creates one whose refusal ends with advice on how to ask for less. */
  public ResultLimit(long mostBytes, String advice) {
    this.mostBytes = mostBytes;
    this.advice = advice;
  }

  /** Counts bytes that are about to be written. */
  public void add(long more) {
    if (more > mostBytes - bytes) {
      throw new QueryFailure(
          QueryFailure.Fault.TOO_LARGE,
          "The result is larger than the limit of " + mostBytes + " bytes; " + advice);
    }
    bytes += more;
  }
}
