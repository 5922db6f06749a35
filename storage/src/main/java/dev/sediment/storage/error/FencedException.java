package dev.sediment.storage.error;

/**
 * Thrown when a writer must go back to the store's positions. Either a partition was not at the
 * position that a batch expected, or a shared store has dropped its unflushed changes. It does that
 * when another writer commits the same partition first, and when a write needs a damaged file that
 * cannot be downloaded again.
 *
 * <p>The store stays usable: read its positions again, and resume from them.
 */
public final class FencedException extends StoreException {
  private static final long serialVersionUID = 1;

  /** Creates an exception with a message for the operator. */
  public FencedException(String message) {
    super(message);
  }
}
