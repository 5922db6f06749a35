package dev.sediment.schemas;

import dev.sediment.schemas.codec.Messages;

/**
 * Thrown for input that cannot be decoded into changes to the graph. Retrying does not help. The
 * message states the cause on one line of bounded length, whatever the input contained, and so is
 * safe to log.
 */
public final class BadEventException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception. The message is escaped and shortened if necessary. */
  public BadEventException(String message) {
    super(Messages.printable(message));
  }

  /** Creates an exception with a cause. The message is escaped and shortened if necessary. */
  public BadEventException(String message, Throwable cause) {
    super(Messages.printable(message), cause);
  }
}
