package dev.sediment.storage.internal.layer;

/** Linear-probing tables whose entries are longs with their hash in the upper half; 0 is free. */
public final class HashSlots {
  private HashSlots() {}

  /** Returns a new table of twice the size with the same entries. */
  public static long[] doubled(long[] slots) {
    long[] larger = new long[2 * slots.length];
    int mask = larger.length - 1;
    for (long entry : slots) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & mask;
        while (larger[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        larger[slot] = entry;
      }
    }
    return larger;
  }
}
