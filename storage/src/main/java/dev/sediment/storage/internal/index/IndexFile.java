package dev.sediment.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.segment.Fences;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads an RIDX file.
 *
 * <pre>
 * header   "RIDX", u32 version 1, u64 entries, u32 keys, 12 zero bytes
 * keys     absent from the global index: u32 length, then the keys in ascending order, then for each
 *          u32 offset, u16 length, u16 0, u32 first entry, u32 entry count
 * entries  u128 node id, u64 segment id, u32 row, u16 shard, u16 0; by key and row, or by id
 * </pre>
 *
 * In a store, sections and checksums follow. {@code ORIG} holds the {@link Origin}: u64 segment id,
 * u32 fingerprint, and a u32 length and the subject. The global index adds {@code FENC}, the {@link
 * Fences} of the ids' upper halves.
 */
public final class IndexFile {
  static final String MAGIC = "RIDX";
  static final int VERSION = 1;
  static final int HEADER_BYTES = 32;
  static final int ENTRY_BYTES = 32;
  static final int SLOT_BYTES = 16;

  /**
   * What an index was derived from.
   *
   * @param segmentId the segment's id
   * @param fingerprint the segment's checksum
   * @param subject {@code global}, or the attribute
   */
  public record Origin(long segmentId, int fingerprint, String subject) {}

  private final CheckedFile file;
  private final int entries;
  private final int keys;
  private final int keyBytes;
  private final int keysAt;
  private final int slotsAt;
  private final int entriesAt;
  private final @Nullable Origin origin;
  private final @Nullable Fences fences;

  /** Opens an index, with or without extensions. */
  public IndexFile(String name, ByteBuffer bytes) {
    CheckedFile raw = CheckedFile.open(name, bytes, "an index", MAGIC, HEADER_BYTES);
    raw.requireVersion("index", raw.i32(4), VERSION);
    boolean extended = raw.hasSeal(0);
    file = extended ? raw.sealed(0) : raw;
    long entryCount = file.i64(8);
    long keyCount = Integer.toUnsignedLong(file.i32(16));
    if (entryCount < 0 || entryCount > file.size() / ENTRY_BYTES) {
      throw file.error(
          extended ? Reason.BAD_OFFSET : Reason.TRUNCATED,
          "is too short for " + entryCount + " entries");
    }
    Region body = file.rest("the index", HEADER_BYTES);
    boolean keyed = keyCount > 0 || (entryCount == 0 && body.remaining() > 0);
    keyBytes = keyed ? body.i32() : 0;
    keysAt = body.take(keyBytes);
    slotsAt = body.take(SLOT_BYTES * keyCount);
    entriesAt = body.take(ENTRY_BYTES * entryCount);
    entries = (int) entryCount;
    keys = (int) keyCount;
    if (!extended && body.remaining() > 0) {
      throw file.error(Reason.TRUNCATED, "is cut short or damaged: its checksums are missing");
    }
    Region orig = extended ? body.section("ORIG") : null;
    origin = orig == null ? null : new Origin(orig.i64(), orig.i32(), orig.text());
    fences = extended && !keyed ? new Fences(body.section("FENC"), entries) : null;
  }

  /** Returns the bytes. */
  public CheckedFile file() {
    return file;
  }

  /** Returns the number of entries. */
  public int entries() {
    return entries;
  }

  /** Returns the number of keys. */
  public int keys() {
    return keys;
  }

  /** Returns what it was derived from, or null for a plain file. */
  public @Nullable Origin origin() {
    return origin;
  }

  /** Returns a key. */
  public Text key(int slot) {
    long offset = Integer.toUnsignedLong(file.i32(slotsAt + SLOT_BYTES * slot));
    int length = file.u16(slotsAt + SLOT_BYTES * slot + 4);
    if (offset + length > keyBytes) {
      throw file.error(
          Reason.BAD_OFFSET, "has a bad offset: key " + slot + " lies outside the keys");
    }
    int at = keysAt + (int) offset;
    return new Text(file.verified(at, length), at, length);
  }

  /** Returns a key's rows, ascending. Damage shows now, and not halfway through them. */
  public Rows rows(Text key) {
    for (int start = 0, end = keys; start < end; ) {
      int middle = (start + end) >>> 1;
      int order = key(middle).compareTo(key);
      if (order == 0) {
        return rowsOf(middle);
      } else if (order < 0) {
        start = middle + 1;
      } else {
        end = middle;
      }
    }
    return Rows.NONE;
  }

  /** Returns the row of an id, or {@link Rows#END}. Only for a global index. */
  public int find(long high, long low) {
    long range = fences == null ? (long) entries << 32 : fences.range(high);
    for (int entry = Fences.start(range); entry < Fences.end(range); entry++) {
      int at = entriesAt + ENTRY_BYTES * entry;
      if (file.i64(at) == low && file.i64(at + 8) == high) {
        return row(entry);
      }
    }
    return Rows.END;
  }

  /** Returns the fences of a store's global index, whose entries are in the order of its rows. */
  Fences fences() {
    return requireNonNull(fences);
  }

  /** Starts to fetch a few entries. */
  void prefetch(int start, int end) {
    file.prefetch(entriesAt + ENTRY_BYTES * start, ENTRY_BYTES * (end - start));
  }

  private Rows rowsOf(int slot) {
    long first = Integer.toUnsignedLong(file.i32(slotsAt + SLOT_BYTES * slot + 8));
    long count = Integer.toUnsignedLong(file.i32(slotsAt + SLOT_BYTES * slot + 12));
    if (first + count > entries) {
      throw file.error(
          Reason.BAD_OFFSET, "has a bad offset: key " + slot + " lies outside the entries");
    }
    file.verified(entriesAt + ENTRY_BYTES * (int) first, ENTRY_BYTES * (int) count);
    Rows range = Rows.range((int) first, (int) (first + count));
    return () -> {
      int entry = range.next();
      return entry == Rows.END ? Rows.END : row(entry);
    };
  }

  private int row(int entry) {
    return file.i32(entriesAt + ENTRY_BYTES * entry + 24);
  }
}
