package dev.sediment.storage.error;

import java.nio.file.Path;

/**
 * Thrown when a store cannot be opened because another writer, in this process or another, has its
 * folder open.
 */
public final class StoreLockedException extends StoreException {
  private static final long serialVersionUID = 1;

  /** Creates an exception for the store in this folder. */
  public StoreLockedException(Path directory) {
    super(
        "The store "
            + directory
            + " is locked by another writer; only one writer can have a folder open at a time");
  }
}
