package dev.sediment.storage.internal.layer;

/** The text columns of nodes. The first five are SGV2's, in its order. */
public enum NodeColumn {
  ID(0),
  TYPE(1),
  NAME(2),
  FILE(3),
  METADATA(4),
  CLASS(5),
  SOURCE(6);

  private final int index;

  NodeColumn(int index) {
    this.index = index;
  }

  /** Returns its place among a row's texts. */
  public int index() {
    return index;
  }
}
