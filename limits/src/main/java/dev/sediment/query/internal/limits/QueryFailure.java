package dev.sediment.query.internal.limits;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when a query ends without a complete result. The message is for the person who wrote the
 * query. Each public entry point converts this to its own exception or HTTP problem document.
 */
public final class QueryFailure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_MESSAGE = 1000;

  /** Why there is no answer. */
  public enum Fault {
    /** The text does not parse, or lacks a parameter. */
    MALFORMED,
    /** The text does something that is not allowed. */
    REFUSED,
    /** The query could not do its work on this data. */
    FAILED,
    /** It passed its {@link Deadline}. */
    TIMED_OUT,
    /** It needs more memory than its kind of query may have. */
    OVER_MEMORY,
    /** Other work holds the memory that it needs, so it may succeed later. */
    BUSY,
    /** Its result, or a value in it, is too large. */
    TOO_LARGE
  }

  /** A place in a query's text. Both numbers start at 1, and a column counts code points. */
  public record Place(int line, int column) implements Serializable {}

  private final Fault fault;
  private final @Nullable Place place;

  public QueryFailure(Fault fault, String message) {
    this(fault, message, null, null);
  }

  public QueryFailure(Fault fault, String message, @Nullable Throwable cause) {
    this(fault, message, cause, null);
  }

  private QueryFailure(
      Fault fault, String message, @Nullable Throwable cause, @Nullable Place place) {
    super(
        shorten(message)
            + (place == null ? "" : " (line " + place.line() + ", column " + place.column() + ")"),
        cause);
    this.fault = fault;
    this.place = place;
  }

  /** Returns a failure whose cause is at one place in the text. Its message names that place. */
  public static QueryFailure at(Place place, Fault fault, String message) {
    return new QueryFailure(fault, message, null, place);
  }

  public @Nullable Place place() {
    return place;
  }

  public Fault fault() {
    return fault;
  }

  /** A message may quote a value of any size. */
  private static String shorten(String message) {
    return message.length() <= LONGEST_MESSAGE
        ? message
        : message.substring(0, LONGEST_MESSAGE - 3) + "...";
  }
}
