package dev.sediment.storage.internal.io;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file in such a way that damage causes an exception and not a wrong value. Every read is
 * checked against the file's bounds. In a file with a {@link Seal}, each block is also checked
 * against its checksum on first use. Thread-safe.
 *
 * <p>Checksums are computed on heap copies, because the JVM survives a fault in a mapped page while
 * it copies, but crashes on one inside CRC32C.
 */
public final class CheckedFile {
  private final String name;
  private final ByteBuffer bytes;
  private final int bodyBytes;
  private final int fingerprint;
  // The last four bytes, which are never all zero in a file with a seal.
  private final int endAt;
  private final int end;
  // Races are harmless: at worst two threads verify one block.
  private final boolean[] verified;
  private volatile @Nullable Repair repair;

  private CheckedFile(String name, ByteBuffer bytes, int bodyBytes, int fingerprint) {
    this.name = name;
    this.bytes = bytes;
    this.bodyBytes = bodyBytes;
    this.fingerprint = fingerprint;
    this.endAt = bytes.limit() - 4;
    this.end = bytes.getInt(endAt);
    this.verified = new boolean[Seal.blocks(bodyBytes) + 1];
  }

  /**
   * Opens a file without its seal, if it has one: enough to read its header.
   *
   * @param kind what the file should be, for messages
   * @param magic its first four letters
   * @param minimumBytes the size of the smallest such file
   */
  public static CheckedFile open(
      String name, ByteBuffer content, String kind, String magic, int minimumBytes) {
    ByteBuffer bytes = content.slice().order(ByteOrder.LITTLE_ENDIAN);
    int size = bytes.limit();
    if (size == 0) {
      throw new BadFileException(name, Reason.EMPTY, "is empty; expected " + kind);
    }
    for (int i = 0; i < Math.min(size, magic.length()); i++) {
      if (bytes.get(i) != magic.charAt(i)) {
        throw new BadFileException(
            name, Reason.FOREIGN, "is not " + kind + ": it does not begin with " + magic);
      }
    }
    if (size < minimumBytes) {
      throw new BadFileException(
          name,
          Reason.TRUNCATED,
          "is cut short: " + size + " bytes, expected " + minimumBytes + " or more");
    }
    CheckedFile file = new CheckedFile(name, bytes, size, 0);
    Arrays.fill(file.verified, true);
    return file;
  }

  /** Returns whether a seal stands before the last {@code tailBytes}. */
  public boolean hasSeal(int tailBytes) {
    int end = bytes.limit() - tailBytes;
    return end >= Seal.TRAILER_BYTES && bytes.getInt(end - 4) == Seal.MAGIC;
  }

  /** Verifies the seal and the tail, and returns a reader of the body. */
  public CheckedFile sealed(int tailBytes) {
    if (!hasSeal(tailBytes)) {
      throw error(Reason.TRUNCATED, "is cut short or damaged: its checksums are missing");
    }
    int trailer = bytes.limit() - tailBytes - Seal.TRAILER_BYTES;
    long body = Integer.toUnsignedLong(bytes.getInt(trailer));
    requireVersion("checksum frame", bytes.getInt(trailer + 4), Seal.VERSION);
    if (body + 4L * Seal.blocks(body) != trailer) {
      throw error(
          Reason.BAD_OFFSET,
          "has a bad offset: its trailer states a body of "
              + body
              + " bytes, which does not fit a trailer at byte "
              + trailer);
    }
    int found =
        Seal.checksum(
            copy((int) body, trailer + 8 - (int) body), copy(bytes.limit() - tailBytes, tailBytes));
    requireChecksum("its trailer", found, bytes.getInt(trailer + 8));
    return new CheckedFile(name, bytes, (int) body, found);
  }

  /** Returns the file's name in messages. */
  public String name() {
    return name;
  }

  /** Returns the size of the whole file. */
  public int size() {
    return bytes.limit();
  }

  /** Returns the seal's checksum, or 0 without one. */
  public int fingerprint() {
    return fingerprint;
  }

  /** Reads one unsigned byte. */
  public int u8(int at) {
    return verified(at, 1).get(at) & 0xFF;
  }

  /** Reads two bytes, unsigned. */
  public int u16(int at) {
    return verified(at, 2).getShort(at) & 0xFFFF;
  }

  /** Reads four bytes. */
  public int i32(int at) {
    return verified(at, 4).getInt(at);
  }

  /** Reads eight bytes. */
  public long i64(int at) {
    return verified(at, 8).getLong(at);
  }

  /** Returns the whole file's buffer, of which this range may now be read. */
  public ByteBuffer verified(int at, int length) {
    if ((at | length) < 0 || length > bodyBytes - at) {
      throw outside("a value", at, length);
    }
    // After a file is cut, the rest of its last page reads as zeros, with no fault.
    if (bytes.getInt(endAt) != end) {
      checkOrMend(this::requireEnd);
    }
    if (length > Seal.BLOCK_BYTES
        || !verified[at >>> Seal.BLOCK_SHIFT]
        || !verified[(at + length) >>> Seal.BLOCK_SHIFT]) {
      verifyBlocks(at, length);
    }
    return bytes;
  }

  /**
   * Has a range brought into the processor's cache, if it lies in the file. See {@link Prefetch}.
   */
  public void prefetch(int at, int length) {
    if ((at | length) >= 0 && length <= bodyBytes - at) {
      Prefetch.touch(bytes, at, length);
    }
  }

  /** Has one byte brought into the processor's cache. It must lie in the file. */
  public void prefetch(int at) {
    Prefetch.touch(bytes.get(at));
  }

  /** Verifies every block, and returns the whole file. */
  public ByteBuffer verifyAll() {
    checkOrMend(this::requireEnd);
    return verified(0, bodyBytes).duplicate();
  }

  /** Has each block verified again on its next use. Only for a file with a seal. */
  public void forgetVerified() {
    Arrays.fill(verified, false);
  }

  /** Throws if the file has lost its end since it was mapped, even if that can now be mended. */
  public void reportIfCutShort() {
    try {
      requireEnd();
    } catch (BadFileException damage) {
      checkOrMend(this::requireEnd);
      throw damage;
    }
  }

  /** From now on, mends a block that fails its check before it reports it. */
  public void repairWith(Repair newRepair) {
    repair = newRepair;
  }

  /** Checks, without reading it, that a range which the file claims lies inside it. */
  public Region region(String what, long at, long length) {
    if ((at | length) < 0 || length > bodyBytes - at) {
      throw outside(what, at, length);
    }
    return new Region(this, what, (int) at, (int) (at + length));
  }

  /** Returns the rest of the body from an offset that the file claims. */
  public Region rest(String what, long at) {
    return region(what, at, bodyBytes - at);
  }

  /** Throws unless a format version is the one that this release reads. */
  public void requireVersion(String what, int found, int expected) {
    if (found != expected) {
      boolean newer = Integer.compareUnsigned(found, expected) > 0;
      throw error(
          newer ? Reason.TOO_NEW : Reason.TOO_OLD,
          "has %s version %s, which is too %s; this release reads version %d"
              .formatted(what, Integer.toUnsignedString(found), newer ? "new" : "old", expected));
    }
  }

  /** Returns an error that names this file. */
  public BadFileException error(Reason reason, String detail) {
    return new BadFileException(name, reason, detail);
  }

  private void verifyBlocks(int at, int length) {
    int last = (at + length) >>> Seal.BLOCK_SHIFT;
    for (int block = at >>> Seal.BLOCK_SHIFT; block <= last; block++) {
      int start = block << Seal.BLOCK_SHIFT;
      if (!verified[block] && start < bodyBytes) {
        int number = block;
        checkOrMend(() -> verify(number));
      }
      verified[block] = true;
    }
  }

  private void checkOrMend(Runnable check) {
    try {
      check.run();
    } catch (BadFileException damage) {
      Repair known = repair;
      if (known == null) {
        throw damage;
      }
      known.mend(check);
    }
  }

  private void requireEnd() {
    if (copy(endAt, 4).getInt(0) != end) {
      throw error(Reason.TRUNCATED, "was cut short while in use, or its end is damaged");
    }
  }

  private void verify(int block) {
    int start = block << Seal.BLOCK_SHIFT;
    int expected = copy(bodyBytes + 4 * block, 4).getInt(0);
    int found = Seal.checksum(copy(start, Math.min(Seal.BLOCK_BYTES, bodyBytes - start)));
    requireChecksum("the block at byte " + start, found, expected);
  }

  private ByteBuffer copy(int at, int length) {
    MemoryFaults.raise(); // An earlier fault may have been another file's.
    byte[] copy = new byte[length];
    try {
      bytes.get(at, copy);
      MemoryFaults.raise();
    } catch (InternalError fault) {
      throw error(
          Reason.TRUNCATED,
          "cannot be read at byte "
              + at
              + ": it was cut short while in use, or its disk is failing");
    }
    return ByteBuffer.wrap(copy).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void requireChecksum(String what, int found, int expected) {
    if (found != expected) {
      throw error(
          Reason.CHECKSUM,
          "is damaged: %s has checksum %08x, expected %08x".formatted(what, found, expected));
    }
  }

  private BadFileException outside(String what, long at, long length) {
    return error(
        Reason.BAD_OFFSET,
        "has a bad offset: %s claims %d bytes at offset %d, but the file's body has %d bytes"
            .formatted(what, length, at, bodyBytes));
  }
}
