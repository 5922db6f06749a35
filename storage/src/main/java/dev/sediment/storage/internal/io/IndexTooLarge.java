package dev.sediment.storage.internal.io;

/**
 * Thrown to stop the build of an index that exceeds a limit. Its message completes the sentence "…
 * was not built, because".
 */
public final class IndexTooLarge extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes the reason, as a clause. */
  public IndexTooLarge(String reason) {
    super(reason);
  }

  /** Throws if a file of this size does not fit the room that is left for it. */
  public static void check(long bytes, long room) {
    // A file is mapped in one piece, with its checksums.
    if (bytes > Integer.MAX_VALUE - (1 << 20)) {
      throw new IndexTooLarge("its file would exceed the limit of 2 GiB");
    } else if (bytes > room) {
      throw new IndexTooLarge(
          "it needs at least " + bytes + " bytes, and the index budget leaves only " + room);
    }
  }
}
