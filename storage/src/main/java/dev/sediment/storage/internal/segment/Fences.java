package dev.sediment.storage.internal.segment;

import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.io.Section;
import java.util.function.IntToLongFunction;

/**
 * A table that finds a key's place in a sorted list. Keys are uniformly distributed, so it divides
 * their range into equal buckets of about one entry each, and stores where each bucket starts. This
 * is a precomputed interpolation search: it costs one cache miss, and is not slowed by a key that
 * is repeated many times.
 *
 * <pre>
 * u64 lowest key, u32 shift, u32 buckets
 * u32[buckets + 1]   the first entry in each bucket or a later one; a key's bucket is
 *                    (key - lowest) >>> shift
 * </pre>
 */
public final class Fences {

  private final CheckedFile file;
  private final int entries;
  private final long lowest;
  private final int shift;
  private final long buckets;
  private final int tableAt;

  /** Reads the fences of a list with this many entries. */
  public Fences(Region region, int entries) {
    this.file = region.file();
    this.entries = entries;
    lowest = region.i64();
    shift = region.i32();
    buckets = region.u32();
    tableAt = region.take(4 * (buckets + 1));
  }

  /** Returns the section that holds the fences of an ascending list of unsigned keys. */
  public static Section section(String tag, int entries, IntToLongFunction keys) {
    long lowest = entries == 0 ? 0 : keys.applyAsLong(0);
    long span = entries == 0 ? 0 : keys.applyAsLong(entries - 1) - lowest;
    int bucketBits = 32 - Integer.numberOfLeadingZeros(Math.max(1, entries));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(span) - bucketBits);
    int buckets = (int) (span >>> shift) + 1;
    return new Section(
        tag,
        16 + 4L * (buckets + 1),
        sink -> {
          sink.u64(lowest).u32(shift).u32(buckets);
          int bucket = 0;
          for (int entry = 0; entry < entries; entry++) {
            for (long own = (keys.applyAsLong(entry) - lowest) >>> shift; bucket <= own; bucket++) {
              sink.u32(entry);
            }
          }
          for (; bucket <= buckets; bucket++) {
            sink.u32(entries);
          }
        });
  }

  /** Returns the range of entries that can have this key; see {@link #start} and {@link #end}. */
  public long range(long key) {
    long bucket = (key - lowest) >>> shift;
    if (Long.compareUnsigned(bucket, buckets) >= 0) {
      return 0;
    }
    long range = file.i64(tableAt + 4 * (int) bucket);
    if (start(range) < 0 || start(range) > end(range) || end(range) > entries) {
      throw file.error(
          Reason.BAD_OFFSET, "has a bad offset: a search table points outside its list");
    }
    return range;
  }

  /** Starts to fetch what {@link #range} reads. */
  public void prefetch(long key) {
    long bucket = (key - lowest) >>> shift;
    if (Long.compareUnsigned(bucket, buckets) < 0) {
      file.prefetch(tableAt + 4 * (int) bucket);
    }
  }

  /** Returns the first entry of a range. */
  public static int start(long range) {
    return (int) range;
  }

  /** Returns the entry after the last of a range. */
  public static int end(long range) {
    return (int) (range >>> 32);
  }
}
