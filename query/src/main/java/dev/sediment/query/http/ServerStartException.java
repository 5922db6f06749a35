package dev.sediment.query.http;

import org.jspecify.annotations.Nullable;

/** A {@link QueryServer} could not start. The message is one line for the operator. */
public final class ServerStartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ServerStartException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
