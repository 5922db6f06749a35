package dev.sediment.storage.error;

/**
 * Thrown when a store's file is missing or damaged, or has an unsupported format version. The
 * message begins with the file's name.
 */
public final class BadFileException extends StoreException {
  private static final long serialVersionUID = 1;

  /** What is wrong with the file. */
  public enum Reason {
    /** The file does not exist. */
    MISSING,
    /** The file has no bytes. */
    EMPTY,
    /** The end of the file is missing. */
    TRUNCATED,
    /** The file is not of the expected format at all. */
    FOREIGN,
    /** An offset, length or count in the file points outside its bounds. */
    BAD_OFFSET,
    /** Its bytes do not match their checksum. */
    CHECKSUM,
    /** Its contents contradict the format or another file. */
    INCONSISTENT,
    /** It has a format version that this release no longer reads. */
    TOO_OLD,
    /** It has a format version from a later release. */
    TOO_NEW
  }

  private final String file;
  private final Reason reason;

  /**
   * Creates an exception whose message is the file's name, a colon and {@code detail}, which says
   * what was found and what was expected.
   */
  public BadFileException(String file, Reason reason, String detail) {
    super(file + ": " + detail);
    this.file = file;
    this.reason = reason;
  }

  /** Returns the file's path or URI. */
  public String file() {
    return file;
  }

  /** Returns what is wrong with it. */
  public Reason reason() {
    return reason;
  }
}
