package dev.sediment.storage.internal.manifest;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.segment.SegmentFile;
import dev.sediment.storage.internal.segment.SegmentType;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A segment's entry in a manifest.
 *
 * @param type nodes, edges or the ledger
 * @param began the manifest version at which its writer began; see {@link Manifest#floor}
 * @param id a random number
 * @param bytes the file's size
 * @param fingerprint the file's checksum
 * @param rows its rows
 * @param firstHigh the upper half of its first row's key
 * @param lastHigh the upper half of its last row's key
 */
public record SegmentRef(
    SegmentType type,
    long began,
    long id,
    int bytes,
    int fingerprint,
    int rows,
    long firstHigh,
    long lastHigh) {

  private static final Pattern FILE = Pattern.compile("([0-9]{12,18})-[0-9a-f]{16}\\..+");

  /** Returns what the names of a segment's file and of its indexes begin with. */
  public static String stem(long began, long id) {
    return String.format(Locale.ROOT, "%012d-%016x", began, id);
  }

  /** Returns the name of a segment's file. */
  public static String fileName(SegmentType type, long began, long id) {
    // The ledger is no part of the graph, so other readers of SGV2 should not take it for one.
    return stem(began, id) + "." + type + (type == SegmentType.LEDGER ? "" : ".seg");
  }

  /** Returns {@link #began} from the name of a segment or index, or nothing for a foreign name. */
  public static OptionalLong beganOf(String fileName) {
    Matcher name = FILE.matcher(fileName);
    return name.matches() ? OptionalLong.of(Long.parseLong(name.group(1))) : OptionalLong.empty();
  }

  /** Opens bytes, which must be those of this very segment. */
  public SegmentFile open(String name, ByteBuffer content) {
    SegmentFile segment = new SegmentFile(name, content);
    CheckedFile file = segment.file();
    if (!segment.extended()
        || file.size() != bytes
        || file.fingerprint() != fingerprint
        || segment.rows() != rows) {
      throw file.error(
          BadFileException.Reason.INCONSISTENT,
          "is not the segment that the manifest names: %d bytes with checksum %08x, expected %d with %08x"
              .formatted(file.size(), file.fingerprint(), bytes, fingerprint));
    }
    return segment;
  }

  /** Returns the name of its file. */
  public String fileName() {
    return fileName(type, began, id);
  }
}
