package dev.sediment.storage.error;

/** A file of a store cannot be read. The message begins with the file's name. */
public final class BadFileException extends StoreException {
  private static final long serialVersionUID = 1;

  /** What is wrong with the file. */
  public enum Reason {
    /** The manifest names it, but it is not there. */
    MISSING,
    /** It has no bytes. */
    EMPTY,
    /** Its end is missing. */
    TRUNCATED,
    /** It is not this kind of file at all. */
    FOREIGN,
    /** An offset, length or count in it points outside its bounds. */
    BAD_OFFSET,
    /** Its bytes do not match their checksum. */
    CHECKSUM,
    /** Its contents contradict the format or another file. */
    INCONSISTENT,
    /** It has a format version that is no longer read. */
    TOO_OLD,
    /** It has a format version from a later release. */
    TOO_NEW
  }

  private final String file;
  private final Reason reason;

  /** Creates one; {@code detail} gives what was found and what was expected. */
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
