package dev.sediment.storage.internal.layer;

/**
 * The fields and properties in a row, without the id or the ends. An absent text is empty. A
 * relationship has only a type, a source and properties.
 */
public record RowValues(
    Text type,
    Text entityClass,
    Text name,
    Text file,
    Text source,
    long contentHash,
    Text properties) {
  /** No values, as in a tombstone. */
  public static final RowValues NONE =
      new RowValues(Text.EMPTY, Text.EMPTY, Text.EMPTY, Text.EMPTY, Text.EMPTY, 0, Text.EMPTY);

  /** Returns the text of any of a node's columns but the id. */
  public Text text(NodeColumn column) {
    return switch (column) {
      case TYPE -> type;
      case CLASS -> entityClass;
      case NAME -> name;
      case FILE -> file;
      case SOURCE -> source;
      case METADATA -> properties;
      case ID -> throw new IllegalArgumentException("the id is not a value");
    };
  }
}
