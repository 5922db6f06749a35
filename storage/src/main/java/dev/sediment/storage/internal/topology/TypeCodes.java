package dev.sediment.storage.internal.topology;

import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.IndexTooLarge;
import dev.sediment.storage.internal.io.Region;
import dev.sediment.storage.internal.layer.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The types of entities or of relationships, numbered in the order in which they were met, and how
 * many records have each. On disk: a u32 count, then a text and a u32 for each.
 */
public final class TypeCodes {
  private static final int MOST_TYPES = 1 << 16;
  private static final int MOST_BYTES = 4 << 20;

  private final String[] names;
  private final Map<String, Integer> codes = new HashMap<>();
  private final Ranges records;

  TypeCodes(Region region) {
    names = new String[region.i32()];
    int[] counts = new int[names.length];
    for (int code = 0; code < names.length; code++) {
      names[code] = region.text();
      counts[code] = region.i32();
      codes.put(names[code], code);
    }
    records = new Ranges(counts);
  }

  /** Returns a type's name. */
  public String name(int code) {
    return names[code];
  }

  /** Returns a type's code, or -1 if no record has it. */
  public int code(String name) {
    return codes.getOrDefault(name, -1);
  }

  /** Returns the codes of those of these types that records have, ascending. */
  public int[] codes(Set<String> types) {
    int[] found = new int[types.size()];
    int count = 0;
    for (String type : types) {
      found[count] = code(type);
      count += found[count] < 0 ? 0 : 1;
    }
    Arrays.sort(found, 0, count);
    return Arrays.copyOf(found, count);
  }

  /** Returns the number of types. */
  public int size() {
    return names.length;
  }

  /** Returns how many records have a lower code. */
  public int recordsBefore(int code) {
    return records.start(code);
  }

  /** Returns the code of the nth record, if they are sorted by code. */
  int codeOfRecord(int number) {
    return records.containing(number);
  }

  /** Gives types their codes, and counts their records. */
  static final class Counter {
    // The texts stay in their segments.
    private final Map<Text, Integer> codes = new LinkedHashMap<>();
    private int[] counts = new int[8];
    private long bytes;

    /** Counts a record, and returns the code of its type. */
    int add(Text type) {
      Integer code = codes.get(type);
      if (code == null) {
        code = codes.size();
        bytes += type.length();
        if (code == MOST_TYPES || bytes > MOST_BYTES) {
          throw new IndexTooLarge(
              "the graph has more than 65,536 types, or their names exceed 4 MiB");
        }
        codes.put(type, code);
        counts = code < counts.length ? counts : Arrays.copyOf(counts, 2 * code);
      }
      counts[code]++;
      return code;
    }

    int[] counts() {
      return Arrays.copyOf(counts, codes.size());
    }

    void write(FileSink sink) {
      sink.u32(codes.size());
      codes.forEach((type, code) -> sink.text(type.toString()).u32(counts[code]));
    }
  }
}
