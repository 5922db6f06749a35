package dev.sediment.storage.internal.layer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one mapping contributes to one record, according to some layers. Counts are differences that
 * add up over the layers, so the parts that different writers commit can be folded in any order.
 *
 * @param mapping the mapping's name, or the empty text for the direct write
 * @param count by how much these layers change the number of source rows that yield the record
 * @param permanent whether an append wrote it, so that it stays whatever the count is
 * @param table the table with its newest values, or null if these layers have only withdrawals
 * @param row the row in that table, which for a relationship also has the ends
 * @param inline the values, if they are not in that row's columns
 */
public record Part(
    Text mapping,
    long count,
    boolean permanent,
    @Nullable Table table,
    int row,
    @Nullable RowValues inline) {

  /** Returns whether the record has this part, given that all layers were folded. */
  public boolean isLive() {
    return (permanent || count > 0) && table != null;
  }

  /** Returns whether its values are in this row. */
  public boolean isAt(Table otherTable, int otherRow) {
    return otherTable.equals(table) && row == otherRow;
  }

  /** Returns its values. It must have a table. */
  public RowValues values() {
    return inline != null ? inline : requireNonNull(table).columns(row);
  }

  /** Adds it to a list of newer parts, in which each mapping stands once. */
  public void foldUnder(List<Part> newer) {
    for (int i = 0; i < newer.size(); i++) {
      Part top = newer.get(i);
      if (top.mapping.equals(mapping)) {
        Part values = top.table != null ? top : this;
        newer.set(
            i,
            new Part(
                mapping,
                top.count + count,
                top.permanent || permanent,
                values.table,
                values.row,
                values.inline));
        return;
      }
    }
    newer.add(this);
  }
}
