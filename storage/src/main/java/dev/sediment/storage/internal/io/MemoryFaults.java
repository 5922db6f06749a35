package dev.sediment.storage.internal.io;

/**
 * Makes a fault in a mapped file surface where it can be handled. When a mapped page cannot be
 * read, because the file was truncated or the disk has failed, HotSpot skips the load and continues
 * with whatever was in the register. It throws an {@link InternalError} only later. On Java 17 that
 * is at the thread's next call into the runtime, which may come after a wrong result has been
 * returned.
 */
public final class MemoryFaults {
  // Not final, so that no compiler can know the array's size and allocate it inline.
  @SuppressWarnings("FieldCanBeFinal")
  private static int none = 0;

  private MemoryFaults() {}

  /**
   * Throws the {@link InternalError} of a fault on this thread, if one is pending. Call it before
   * anything that was read from a mapping is returned, cached or committed.
   */
  @SuppressWarnings("UnusedVariable")
  public static void raise() {
    byte[][] callIntoTheRuntime = new byte[none][none];
  }
}
