package dev.sediment.cli.terminal;

/** A command cannot go on. The message is one line for the user. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates one that says what is wrong and, where it can, what to do. */
  public CommandException(String message) {
    super(message);
  }

  /** Creates one with the exception that revealed the trouble. */
  public CommandException(String message, Throwable cause) {
    super(message, cause);
  }
}
