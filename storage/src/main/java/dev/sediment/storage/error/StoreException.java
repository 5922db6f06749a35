package dev.sediment.storage.error;

/** A store could not do what was asked. It is never the fault of a change. */
public class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates one with a message for the operator. */
  public StoreException(String message) {
    super(message);
  }

  /** Creates one whose message is {@code action}, a colon and the cause. */
  public StoreException(String action, Throwable cause) {
    super(action + ": " + (cause instanceof StoreException ? cause.getMessage() : cause), cause);
  }
}
