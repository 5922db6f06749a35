package dev.sediment.storage.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.error.BadFileException.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** A range of a file that is read from front to back. Reading past its end is an error. */
public final class Region {
  private final CheckedFile file;
  private final String what;
  private final int end;
  private int position;

  Region(CheckedFile file, String what, int start, int end) {
    this.file = file;
    this.what = what;
    this.position = start;
    this.end = end;
  }

  /** Returns the file. */
  public CheckedFile file() {
    return file;
  }

  /** Returns the offset of the next byte in the file. */
  public int position() {
    return position;
  }

  /** Returns how many bytes are left. */
  public int remaining() {
    return end - position;
  }

  /** Skips bytes without reading them, and returns their offset in the file. */
  public int take(long bytes) {
    if (bytes < 0 || bytes > remaining()) {
      throw file.error(
          Reason.BAD_OFFSET,
          "has a bad offset: %s claims %d bytes at offset %d, but ends at offset %d"
              .formatted(what, bytes, position, end));
    }
    position += (int) bytes;
    return position - (int) bytes;
  }

  /** Reads one unsigned byte. */
  public int u8() {
    return file.u8(take(1));
  }

  /** Reads two bytes, unsigned. */
  public int u16() {
    return file.u16(take(2));
  }

  /** Reads four bytes. */
  public int i32() {
    return file.i32(take(4));
  }

  /** Reads four bytes, unsigned. */
  public long u32() {
    return Integer.toUnsignedLong(i32());
  }

  /** Reads eight bytes. */
  public long i64() {
    return file.i64(take(8));
  }

  /** Reads a u32 length and that much UTF-8. */
  public String text() {
    return text(u32());
  }

  /** Reads this much UTF-8, which must be well-formed. */
  public String text(long length) {
    int at = take(length);
    try {
      ByteBuffer bytes = file.verified(at, (int) length).slice(at, (int) length);
      return UTF_8.newDecoder().decode(bytes).toString();
    } catch (CharacterCodingException e) {
      throw file.error(Reason.INCONSISTENT, what + " has invalid UTF-8 at byte " + at);
    }
  }

  /** Looks for a {@link Section} among those that fill the rest of this range. */
  public @Nullable Region findSection(String tag) {
    Region sections = new Region(file, "an extension section", position, end);
    while (sections.remaining() > 0) {
      int code = sections.i32();
      int version = sections.i32();
      int start = sections.take(sections.u32());
      if (code == Section.code(tag)) {
        file.requireVersion("section " + tag, version, Section.VERSION);
        return new Region(file, "section " + tag, start, sections.position);
      }
    }
    return null;
  }

  /** As {@link #findSection}, for one that must be there. */
  public Region section(String tag) {
    Region section = findSection(tag);
    if (section == null) {
      throw file.error(Reason.INCONSISTENT, "has no section " + tag);
    }
    return section;
  }
}
