package dev.sediment.storage.internal.layer;

/** The text columns of edges. The first two are SGV2's, in its order. */
public enum EdgeColumn {
  TYPE(0),
  METADATA(1),
  SOURCE(2),
  ID(3);

  private final int index;

  EdgeColumn(int index) {
    this.index = index;
  }

  /** Returns its place among a row's texts. */
  public int index() {
    return index;
  }
}
