package dev.sediment.storage.internal.layer;

/**
 * The nodes or the edges of one segment, or of a MemTable at one moment. Its contents never change.
 *
 * <p>A row has a direct write, the {@link #parts} that mappings contribute, or both. Methods search
 * and return the direct write, unless they say otherwise.
 */
public interface Table {
  /** Returns the number of rows. */
  int size();

  /** Returns a row's {@link RowKind}. */
  int kind(int row);

  /** Returns a row's properties, as JSON. */
  Text properties(int row);

  /** Returns their length, without reading them. */
  default int propertyBytes(int row) {
    return properties(row).length();
  }

  /** Returns a row's contributions in the form of a {@link PartList}, or the empty text. */
  Text parts(int row);

  /** Returns the values in a row's own columns, whichever part they belong to. */
  RowValues columns(int row);

  /** Returns whether several rows may be versions of one record, as in a MemTable. */
  boolean versioned();

  /**
   * Returns the next older version of a row's record in this table, or {@link Rows#END} if there is
   * none or this row has folded them all.
   */
  int older(int row);

  /** Returns all rows, of any kind, in key order, the versions of one record newest first. */
  Rows sorted();
}
