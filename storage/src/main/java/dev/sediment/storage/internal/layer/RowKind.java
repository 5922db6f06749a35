package dev.sediment.storage.internal.layer;

import dev.sediment.storage.model.Field;

/**
 * The byte that says what a row does to its record's direct write: 0 is a put, 1 a tombstone, and 2
 * means that the row has no direct write. A patch has bit 7 set, and bits 0 to 4 say whether it
 * sets or removes the class, name, file, source and content hash.
 */
public final class RowKind {
  /** Replaces the record. */
  public static final int PUT = 0;

  /** Deletes the record. */
  public static final int TOMBSTONE = 1;

  /** Has no direct write: the row is there for its {@link Table#parts}. */
  public static final int ABSENT = 2;

  /** A patch that names no optional field. */
  public static final int PATCH = 0x80;

  private RowKind() {}

  /** Returns whether the row needs older ones to give a whole record. */
  public static boolean isPatch(int kind) {
    return kind >= PATCH;
  }

  /** Returns whether the row is a put or a patch. */
  public static boolean isLive(int kind) {
    return kind == PUT || isPatch(kind);
  }

  /** Returns whether a byte is a kind at all. */
  public static boolean isValid(int kind) {
    return kind == PUT || kind == TOMBSTONE || kind == ABSENT || (kind & ~0x1F) == PATCH;
  }

  /** Returns whether the row settles the field, so that older rows have no say in it. */
  public static boolean decides(int kind, Field field) {
    return !isPatch(kind) || (kind & bit(field)) != 0;
  }

  /** Returns the bit by which a patch names the field. */
  public static int bit(Field field) {
    return switch (field) {
      case CLASS -> 1;
      case NAME -> 2;
      case FILE -> 4;
      case SOURCE -> 8;
      case CONTENT_HASH -> 16;
    };
  }
}
