package dev.sediment.query.cypher.internal.eval;

import dev.sediment.query.internal.limits.Deadline;

/** A row source that produces any number of rows for each input row. */
public abstract class Fanout implements RowSource {
  private final RowSource input;
  private boolean begun;

  protected Fanout(RowSource input) {
    this.input = input;
  }

  /** Starts on the input's row that is in the slots. */
  protected abstract void begin();

  /** Moves to the next row for that one, or returns false. */
  protected abstract boolean advance();

  @Override
  public final void open() {
    input.open();
    begun = false;
  }

  @Override
  public final boolean next() {
    while (true) {
      Deadline.checkInterrupt();
      if (begun && advance()) {
        return true;
      } else if (!input.next()) {
        return false;
      }
      begin();
      begun = true;
    }
  }
}
