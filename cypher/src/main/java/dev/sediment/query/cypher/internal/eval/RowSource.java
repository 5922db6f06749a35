package dev.sediment.query.cypher.internal.eval;

/** Iterates over the rows of one operator during one execution. */
public interface RowSource {
  /** Starts before the first row, or starts again. */
  void open();

  /**
   * Moves to the next row, which is then in the slots. After false, only {@link #open} may follow.
   */
  boolean next();
}
