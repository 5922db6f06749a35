package dev.sediment.storage.internal.manifest;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.io.Section;
import dev.sediment.storage.internal.manifest.Receipts.Receipt;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A manifest's file. A list is a u32 count and its items; a text is a u32 length and UTF-8; an
 * option is a list of none or one; a time is u64 milliseconds since 1970.
 *
 * <pre>
 * "SDMF", u32 format version of the store, 2
 * u64 u64 store id; u64 version; time; u64 floor
 * list of runs, newest first: u8 merged, list of segments: u8 0 for nodes, 1 for edges or 2 for the ledger, u64 began,
 *     u64 id, u32 bytes, u32 fingerprint, u32 rows, u64 first and u64 last upper key half
 * list of positions: text topic, u32 partition, u64 next offset, text topic id or empty
 * list of attributes: text name, text value; absent from version 1
 * list of texts: the indexed properties
 * option of the last compaction: u64 version, time, u32 segments merged, u32 shards, u64 nodes,
 *     u64 edges, u64 tombstones removed, u64 nanoseconds
 * option of a claim: u64 writer, u64 since, u64 renewed
 * list of receipts: u64 writer, u64 sequence, u64 version; then u64 forgotten up to
 * the checksums
 * </pre>
 */
public final class ManifestFormat {
  private static final String MAGIC = "SDMF";
  private static final int OLDEST_VERSION = 1;
  private static final int VERSION = 2;
  private static final List<SegmentType> SEGMENT_TYPES =
      List.of(SegmentType.NODES, SegmentType.EDGES, SegmentType.LEDGER);
  private static final Pattern FILE = Pattern.compile("[0-9]{18}\\.manifest");

  private ManifestFormat() {}

  /** Returns the name of a version's file. */
  public static String fileName(long version) {
    return String.format(Locale.ROOT, "%018d.manifest", version);
  }

  /** Returns the versions among some file names, ascending. */
  public static List<Long> versions(List<String> fileNames) {
    return fileNames.stream()
        .filter(FILE.asMatchPredicate())
        .map(name -> Long.valueOf(name.substring(0, name.indexOf('.'))))
        .sorted()
        .toList();
  }

  /** Writes the file. */
  public static void write(Manifest manifest, FileSink sink) {
    sink.u32(Section.code(MAGIC)).u32(VERSION);
    sink.u64(manifest.storeId().getMostSignificantBits())
        .u64(manifest.storeId().getLeastSignificantBits());
    sink.u64(manifest.version()).u64(manifest.committedAt().toEpochMilli()).u64(manifest.floor());
    writeList(
        sink,
        manifest.runs(),
        run ->
            writeList(
                sink.u8(run.merged() ? 1 : 0), run.segments(), ref -> writeSegment(ref, sink)));
    writeList(
        sink,
        manifest.positions().entrySet(),
        entry -> {
          sink.text(entry.getKey().topic()).u32(entry.getKey().number());
          sink.u64(entry.getValue().nextOffset());
          sink.text(Objects.requireNonNullElse(entry.getValue().topicId(), ""));
        });
    writeList(
        sink,
        new TreeMap<>(manifest.attributes()).entrySet(),
        entry -> sink.text(entry.getKey()).text(entry.getValue()));
    writeList(sink, new TreeSet<>(manifest.indexedProperties()), sink::text);
    writeList(
        sink,
        Stream.ofNullable(manifest.lastCompaction()).toList(),
        last -> writeCompaction(last, sink));
    writeList(
        sink,
        Stream.ofNullable(manifest.claim()).toList(),
        claim -> sink.u64(claim.writer()).u64(claim.since()).u64(claim.renewed()));
    writeList(
        sink,
        manifest.receipts().entries(),
        receipt -> sink.u64(receipt.writer()).u64(receipt.sequence()).u64(receipt.version()));
    sink.u64(manifest.receipts().forgottenUpTo()).seal(List.of());
  }

  /** Reads the file that is named for a version. */
  public static Manifest read(String name, ByteBuffer bytes, long version) {
    Manifest manifest = read(name, bytes);
    if (manifest.version() != version) {
      throw new BadFileException(
          name,
          Reason.INCONSISTENT,
          "is named as manifest " + version + ", but contains manifest " + manifest.version());
    }
    return manifest;
  }

  /** Reads the file. Nothing in the result refers to the buffer. */
  public static Manifest read(String name, ByteBuffer bytes) {
    CheckedFile raw = CheckedFile.open(name, bytes, "a manifest", MAGIC, 8);
    int format = raw.i32(4);
    if (format != OLDEST_VERSION) {
      raw.requireVersion("store format", format, VERSION);
    }
    CheckedFile file = raw.sealed(0);
    file.verifyAll();
    Region in = file.rest("the manifest", 8);
    try {
      UUID storeId = new UUID(in.i64(), in.i64());
      long version = in.i64();
      Instant committedAt = Instant.ofEpochMilli(in.i64());
      long floor = in.i64();
      List<Run> runs =
          readList(in, () -> new Run(in.u8() != 0, readList(in, () -> readSegment(in))));
      Map<Partition, Position> positions =
          readMap(
              in,
              () -> new Partition(in.text(), in.i32()),
              () -> new Position(in.i64(), in.text()));
      Map<String, String> attributes = format == 1 ? Map.of() : readMap(in, in::text, in::text);
      return new Manifest(
          storeId,
          version,
          committedAt,
          runs,
          positions,
          attributes,
          Set.copyOf(readList(in, in::text)),
          readOption(in, () -> readCompaction(in)),
          floor,
          readOption(in, () -> new Manifest.Claim(in.i64(), in.i64(), in.i64())),
          new Receipts(readList(in, () -> new Receipt(in.i64(), in.i64(), in.i64())), in.i64()));
    } catch (IllegalArgumentException e) {
      throw file.error(Reason.INCONSISTENT, "has an invalid position: " + e.getMessage());
    }
  }

  private static void writeSegment(SegmentRef ref, FileSink sink) {
    sink.u8(SEGMENT_TYPES.indexOf(ref.type())).u64(ref.began()).u64(ref.id());
    sink.u32(ref.bytes())
        .u32(ref.fingerprint())
        .u32(ref.rows())
        .u64(ref.firstHigh())
        .u64(ref.lastHigh());
  }

  private static SegmentRef readSegment(Region in) {
    int code = in.u8();
    if (code >= SEGMENT_TYPES.size()) {
      throw in.file().error(Reason.INCONSISTENT, "names a segment of unknown type " + code);
    }
    SegmentType type = SEGMENT_TYPES.get(code);
    return new SegmentRef(
        type, in.i64(), in.i64(), in.i32(), in.i32(), in.i32(), in.i64(), in.i64());
  }

  private static void writeCompaction(CompactionResult result, FileSink sink) {
    sink.u64(result.manifestVersion()).u64(result.finishedAt().toEpochMilli());
    sink.u32(result.segmentsMerged()).u32(result.shardsCompacted());
    sink.u64(result.nodesMerged()).u64(result.edgesMerged()).u64(result.tombstonesRemoved());
    sink.u64(result.duration().toNanos());
  }

  private static CompactionResult readCompaction(Region in) {
    return new CompactionResult(
        in.i64(),
        Instant.ofEpochMilli(in.i64()),
        in.i32(),
        in.i32(),
        in.i64(),
        in.i64(),
        in.i64(),
        Duration.ofNanos(in.i64()));
  }

  private static <T> void writeList(FileSink sink, Collection<T> items, Consumer<T> item) {
    sink.u32(items.size());
    items.forEach(item);
  }

  /** Grows as it reads, so that a false count runs out of bytes and not out of heap. */
  private static <T> List<T> readList(Region in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long left = in.u32(); left > 0; left--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }

  private static <K extends Comparable<K>, V> Map<K, V> readMap(
      Region in, Supplier<K> key, Supplier<V> value) {
    Map<K, V> map = new TreeMap<>();
    for (long left = in.u32(); left > 0; left--) {
      map.put(key.get(), value.get());
    }
    return Collections.unmodifiableMap(map);
  }

  private static <T> @Nullable T readOption(Region in, Supplier<T> item) {
    List<T> items = readList(in, item);
    return items.isEmpty() ? null : items.get(0);
  }
}
