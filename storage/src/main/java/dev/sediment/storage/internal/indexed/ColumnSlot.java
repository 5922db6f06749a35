package dev.sediment.storage.internal.indexed;

import dev.sediment.storage.internal.column.ColumnFile;
import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.column.PropertyValues;
import org.jspecify.annotations.Nullable;

/**
 * A column's entry in a {@link GraphIndex}: its file once that is built, and counters of how much
 * it is read.
 */
public final class ColumnSlot {
  private final ColumnName name;
  private final PropertyValues values;
  private final boolean listed;
  private volatile @Nullable ColumnFile file;
  private volatile long bytes;
  // Readers race for these two. A lost count only delays the build.
  private int readsWithoutFile;
  private boolean used;

  ColumnSlot(ColumnName name, boolean listed) {
    this.name = name;
    this.listed = listed;
    values = new PropertyValues(name.property());
  }

  /** Returns what it holds. */
  public ColumnName name() {
    return name;
  }

  /** Returns whether it has its file. */
  public boolean isFilled() {
    return file != null;
  }

  /** Returns the size of its file, or 0. */
  public long bytes() {
    return bytes;
  }

  /** Returns how many values have been read from JSON for the lack of its file. */
  public int readsWithoutFile() {
    return readsWithoutFile;
  }

  /** Returns whether it has been read since the last call. */
  public boolean takeUsed() {
    boolean was = used;
    used = false;
    return was;
  }

  void fill(ColumnFile newFile, long newBytes) {
    bytes = newBytes;
    file = newFile;
  }

  /** Notes a read, and returns the file if there is one. */
  @Nullable ColumnFile read() {
    if (!used) {
      used = true;
    }
    ColumnFile known = file;
    if (known == null && readsWithoutFile < Integer.MAX_VALUE) {
      readsWithoutFile++;
    }
    return known;
  }

  /** Returns whether all readers of this column get this slot. */
  boolean isListed() {
    return listed;
  }

  PropertyValues values() {
    return values;
  }
}
