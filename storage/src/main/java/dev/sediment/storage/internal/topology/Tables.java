package dev.sediment.storage.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.layer.Table;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Some tables, whose rows are numbered through all of them. See {@link BaseRuns} for locations.
 *
 * @param <T> nodes or edges
 */
public final class Tables<T extends Table> {
  private final List<T> tables;
  private final Ranges rows;
  private final IdentityHashMap<T, Integer> starts = new IdentityHashMap<>();

  Tables(List<T> tables) {
    if (tables.stream().mapToLong(Table::size).sum() > Integer.MAX_VALUE) {
      throw new IndexTooLarge("its file would exceed the limit of 2 GiB");
    }
    this.tables = tables;
    rows = new Ranges(tables.stream().mapToInt(Table::size).toArray());
    for (int i = 0; i < tables.size(); i++) {
      starts.put(tables.get(i), rows.start(i));
    }
  }

  /** Returns how many rows they have. */
  public int rows() {
    return rows.total();
  }

  /** Returns the table of a location. */
  public T table(int location) {
    return tables.get(rows.containing(location & Integer.MAX_VALUE));
  }

  /** Returns a location's row in its table. */
  public int row(int location) {
    int number = location & Integer.MAX_VALUE;
    return number - rows.start(rows.containing(number));
  }

  int location(T table, int row, boolean whole) {
    return (requireNonNull(starts.get(table)) + row) | (whole ? 0 : Integer.MIN_VALUE);
  }
}
