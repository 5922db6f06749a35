package dev.sediment.storage.internal.patch;

import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Text;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The size of each property of one record, so that the size after a patch can be computed in time
 * proportional to the patch. A name is represented by its 64-bit hash, which a producer cannot
 * predict.
 */
public final class PropertySizes {
  // Linear probing. A free slot has the name 0, and a removed property the size 0.
  private long[] names = new long[16];
  private int[] sizes = new int[16];
  // Differs between tables, or copying one in slot order would fill the other in long clusters.
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;
  private int used;
  private long total;

  /** Returns the bytes of the record's properties as one JSON object, with no blanks between. */
  public long jsonBytes() {
    return total + 1;
  }

  /** Returns its own heap. */
  public long heapBytes() {
    return 12L * names.length;
  }

  /** Applies one version of the record. They must come oldest first. */
  public void apply(int kind, Text properties) {
    changes(kind, properties).forEach(this::set);
  }

  /** Returns by how many bytes a patch would make the properties larger, or smaller if negative. */
  public long growth(Text patch) {
    long[] growth = {0};
    changes(RowKind.PATCH, patch).forEach((name, size) -> growth[0] += size - sizes[slot(name)]);
    return growth[0];
  }

  /**
   * Returns the new size of each name in a version. A fold keeps a put's repeats of a name, and
   * only the last of a patch's.
   */
  private static PropertySizes changes(int kind, Text properties) {
    PropertySizes changes = new PropertySizes();
    for (Members members = new Members(properties); members.next(); ) {
      Text member = members.member();
      boolean removal = RowKind.isPatch(kind) && Members.isNull(member);
      long name = Members.name(member).longHash() | 1;
      int earlier = RowKind.isPatch(kind) ? 0 : changes.sizes[changes.slot(name)];
      changes.put(name, removal ? 0 : earlier + member.length() + 1);
      if (changes.isFull()) {
        changes.rehash(size -> true);
      }
    }
    return changes;
  }

  private void set(long name, int size) {
    put(name, size);
    if (isFull()) {
      rehash(kept -> kept > 0);
    }
  }

  private void put(long name, int size) {
    int slot = slot(name);
    used += names[slot] == 0 ? 1 : 0;
    total += size - sizes[slot];
    names[slot] = name;
    sizes[slot] = size;
  }

  private boolean isFull() {
    return used > names.length / 4 * 3;
  }

  /** Moves the entries whose size passes into a table that is at most half full. */
  private void rehash(IntPredicate keep) {
    long[] oldNames = names;
    int[] oldSizes = sizes;
    int[] kept =
        IntStream.range(0, oldNames.length)
            .filter(i -> oldNames[i] != 0 && keep.test(oldSizes[i]))
            .toArray();
    names = new long[Math.max(16, 4 * Integer.highestOneBit(kept.length))];
    sizes = new int[names.length];
    used = 0;
    total = 0;
    for (int slot : kept) {
      put(oldNames[slot], oldSizes[slot]);
    }
  }

  private void forEach(Entry action) {
    for (int slot = 0; slot < names.length; slot++) {
      if (names[slot] != 0) {
        action.accept(names[slot], sizes[slot]);
      }
    }
  }

  private int slot(long name) {
    int mask = names.length - 1;
    int slot = (int) ((name * multiplier) >>> 32) & mask;
    while (names[slot] != 0 && names[slot] != name) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private interface Entry {
    void accept(long name, int size);
  }
}
