package dev.sediment.query.http;

import org.jspecify.annotations.Nullable;

/**
 * Thrown when a {@link QueryServer} cannot start. The message is one line, written for the
 * operator.
 */
public final class ServerStartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ServerStartException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
