package dev.sediment.storage.error;

import java.nio.file.Path;

/** Another writer has the store's folder open. */
public final class StoreLockedException extends StoreException {
  private static final long serialVersionUID = 1;

  /** Creates one for the store in this folder. */
  public StoreLockedException(Path directory) {
    super("The store " + directory + " is locked by another writer; a folder has one at a time");
  }
}
