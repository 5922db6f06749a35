package dev.sediment.cli.stack;

/** A broker or worker did not do what was asked. The message is one line for the user. */
public final class StackException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StackException(String message) {
    super(message);
  }

  StackException(String action, Throwable cause) {
    super(action + ": " + cause, cause);
  }
}
