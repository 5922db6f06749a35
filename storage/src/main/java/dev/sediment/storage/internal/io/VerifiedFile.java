package dev.sediment.storage.internal.io;

import dev.sediment.storage.error.BadFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * A sealed file that is verified as a whole, when it is opened and whenever its owner asks, so that
 * single reads need no check. It begins with four letters, a u32 version, and a text that says what
 * it was derived from.
 */
public final class VerifiedFile implements AutoCloseable {
  private static final int VERSION = 1;

  private final Disk.MappedFile mapping;
  private final CheckedFile file;
  private final ByteBuffer bytes;
  private final int contentAt;

  private VerifiedFile(String name, Disk.MappedFile mapping, String magic, String origin) {
    this.mapping = mapping;
    file = CheckedFile.open(name, mapping.bytes(), "an index", magic, 16).sealed(0);
    bytes = file.verifyAll().order(ByteOrder.LITTLE_ENDIAN);
    Region header = file.rest("the header", magic.length());
    file.requireVersion("index", header.i32(), VERSION);
    if (!header.text().equals(origin)) {
      throw file.error(
          BadFileException.Reason.INCONSISTENT,
          "was built from other segments than the store now has");
    }
    contentAt = header.position();
  }

  /** Writes the beginning of such a file. */
  public static void writeHeader(FileSink sink, String magic, String origin) {
    sink.u32(Section.code(magic)).u32(VERSION).text(origin);
  }

  /** Maps and verifies a file. */
  public static VerifiedFile open(StoreFolder folder, Path path, String magic, String origin) {
    Disk.MappedFile mapping = folder.map(path);
    try {
      return new VerifiedFile(path.toString(), mapping, magic, origin);
    } catch (RuntimeException | Error e) {
      mapping.close();
      throw e;
    }
  }

  /** Returns the whole file. */
  public ByteBuffer bytes() {
    return bytes;
  }

  /** Returns what follows the header. */
  public Region content() {
    return file.rest("the index", contentAt);
  }

  /** Throws if the file has lost its end, which reads as zeros. It costs one read. */
  public void requireEnd() {
    file.verified(0, 0);
  }

  /** Verifies every block again. */
  public void verify() {
    file.forgetVerified();
    file.verifyAll();
  }

  @Override
  public void close() {
    mapping.close();
  }
}
