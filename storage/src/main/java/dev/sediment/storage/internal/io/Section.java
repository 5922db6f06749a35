package dev.sediment.storage.internal.io;

import java.util.function.Consumer;

/**
 * An extension of a standard format, to be written. On disk: four ASCII letters, a u32 version, a
 * u32 length, and that many bytes. Readers skip tags that they do not know.
 *
 * @param tag its four letters
 * @param bytes exactly how much {@code content} writes
 * @param content writes it
 */
public record Section(String tag, long bytes, Consumer<FileSink> content) {
  static final int HEADER_BYTES = 12;
  static final int VERSION = 1;

  /** Returns four ASCII letters as the little-endian number that they are on disk. */
  public static int code(String tag) {
    return tag.charAt(0) | tag.charAt(1) << 8 | tag.charAt(2) << 16 | tag.charAt(3) << 24;
  }
}
