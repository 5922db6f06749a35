package dev.sediment.storage.internal.io;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports an index file, of any kind, that cannot be read and will be rebuilt. */
public final class UnusableIndex {
  private static final Logger LOG = LoggerFactory.getLogger(UnusableIndex.class);

  private UnusableIndex() {}

  /** Logs a warning, unless the file is only missing, which is normal for a derived file. */
  public static void report(StoreException cause) {
    if (!(cause instanceof BadFileException bad
        && bad.reason() == BadFileException.Reason.MISSING)) {
      LOG.warn("Reading without an index until it is rebuilt: {}", cause.getMessage());
    }
  }
}
