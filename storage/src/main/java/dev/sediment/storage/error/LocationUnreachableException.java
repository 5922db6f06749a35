package dev.sediment.storage.error;

/**
 * Thrown when requests to a shared location keep failing, because it is down or denies access.
 * Nothing is damaged, so the call can be retried.
 */
public final class LocationUnreachableException extends StoreException {
  private static final long serialVersionUID = 1;

  /** Creates an exception whose message is {@code action}, a colon and the last failure. */
  public LocationUnreachableException(String action, Throwable cause) {
    super(action, cause);
  }
}
