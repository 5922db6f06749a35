package dev.sediment.schemas;

import dev.sediment.schemas.codec.Messages;

/**
 * Input that cannot become changes to the graph. Trying it again cannot help. The message names the
 * cause on one line of bounded length, whatever the input held.
 */
public final class BadEventException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates one with this cause in words. */
  public BadEventException(String message) {
    super(Messages.printable(message));
  }

  /** Creates one with this cause in words, and the exception that revealed it. */
  public BadEventException(String message, Throwable cause) {
    super(Messages.printable(message), cause);
  }
}
