package dev.sediment.storage.internal.io;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The frame that puts every byte of a file under a checksum. It follows the file's own contents:
 *
 * <pre>
 * body      the file's standard part, then its {@link Section}s
 * table     u32 CRC32C of each 16 KiB block of the body; the last block may be short
 * trailer   u32 length of the body
 *           u32 version of this frame, 1
 *           u32 CRC32C of the table, the two fields above, and the tail
 *           "SEAL"
 * tail      bytes that the standard format wants last: SGV2's footer index
 * </pre>
 *
 * The trailer's checksum depends on every byte, so it also serves as the file's fingerprint. {@link
 * FileSink} writes the frame and {@link CheckedFile} reads it.
 */
final class Seal {
  static final int BLOCK_SHIFT = 14;
  static final int BLOCK_BYTES = 1 << BLOCK_SHIFT;
  static final int TRAILER_BYTES = 16;
  static final int VERSION = 1;
  static final int MAGIC = Section.code("SEAL");

  private Seal() {}

  static int blocks(long bodyBytes) {
    return (int) ((bodyBytes + BLOCK_BYTES - 1) >>> BLOCK_SHIFT);
  }

  /** The checksum in the trailer, from the bytes before it (table and two fields) and the tail. */
  static int checksum(ByteBuffer tableAndFields, ByteBuffer tail) {
    CRC32C crc = new CRC32C();
    crc.update(tableAndFields);
    crc.update(tail);
    return (int) crc.getValue();
  }

  static int checksum(ByteBuffer block) {
    CRC32C crc = new CRC32C();
    crc.update(block);
    return (int) crc.getValue();
  }
}
