package dev.sediment.storage.error;

/**
 * Thrown when a store cannot complete an operation, for example because of an I/O error. Invalid
 * data in a change never causes it.
 */
public class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception with a message for the operator. */
  public StoreException(String message) {
    super(message);
  }

  /** Creates an exception whose message is {@code action}, a colon and the cause. */
  public StoreException(String action, Throwable cause) {
    super(action + ": " + (cause instanceof StoreException ? cause.getMessage() : cause), cause);
  }
}
