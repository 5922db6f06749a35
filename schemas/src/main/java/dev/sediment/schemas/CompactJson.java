package dev.sediment.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.storage.model.PropertyMap;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Copies stored properties without their blanks, and with only the last of equal keys. It relies on
 * their being valid JSON, and builds no tree: beside the copy it needs eight bytes for each key.
 */
final class CompactJson {
  private final ByteBuffer in;
  private final byte[] out;
  private int size;

  private CompactJson(ByteBuffer in) {
    this.in = in;
    out = new byte[in.remaining()];
  }

  static String of(PropertyMap properties) {
    CompactJson copy = new CompactJson(properties.utf8());
    if (copy.out.length == 0) {
      return "{}";
    }
    copy.copyNext();
    copy.copyObject();
    return new String(copy.out, 0, copy.size, UTF_8);
  }

  /** Copies what follows an opening brace, up to and with the one that closes it. */
  private void copyObject() {
    long[] members = new long[8]; // The name's hash code in the high half, its place in the low.
    int count = 0;
    byte previous = '{';
    int arrays = 0;
    for (byte c; (c = copyNext()) != '}'; previous = c) {
      if (c == '"') {
        int start = size - 1;
        copyString();
        if (arrays == 0 && previous != ':') {
          members = count < members.length ? members : Arrays.copyOf(members, 2 * count);
          members[count++] = (long) name(start).hashCode() << 32 | start;
        }
      } else if (c == '{') {
        copyObject();
      } else if (c == '[' || c == ']') {
        arrays += c == '[' ? 1 : -1;
      }
    }
    Arrays.sort(members, 0, count);
    BitSet superseded = superseded(members, count);
    if (!superseded.isEmpty()) {
      drop(superseded, members, count);
    }
  }

  private byte copyNext() {
    byte c;
    do {
      c = in.get();
    } while (c == ' ' || c == '\n' || c == '\r' || c == '\t');
    out[size++] = c;
    return c;
  }

  private void copyString() {
    for (byte c; (c = out[size++] = in.get()) != '"'; ) {
      if (c == '\\') {
        out[size++] = in.get();
      }
    }
  }

  private String name(int start) {
    int end = start + 1;
    boolean escaped = false;
    for (; out[end] != '"'; end++) {
      if (out[end] == '\\') {
        escaped = true;
        end++;
      }
    }
    return escaped
        ? String.valueOf(JsonValues.read(Arrays.copyOfRange(out, start, end + 1)))
        : new String(out, start + 1, end - start - 1, UTF_8);
  }

  /** Marks the members whose name comes again later, by their index in the sorted array. */
  private BitSet superseded(long[] sorted, int count) {
    BitSet superseded = new BitSet(0);
    for (int first = 0, end = 0; first < count; first = end) {
      while (end < count && sorted[end] >> 32 == sorted[first] >> 32) {
        end++;
      }
      if (end - first > 1) {
        Set<String> later = new HashSet<>();
        for (int i = end - 1; i >= first; i--) {
          superseded.set(i, !later.add(name((int) sorted[i])));
        }
      }
    }
    return superseded;
  }

  /** The last member is never dropped, so each one that is takes its comma with it. */
  private void drop(BitSet superseded, long[] members, int count) {
    for (int i = 0; i < count; i++) {
      members[i] = (long) (int) members[i] << 1 | (superseded.get(i) ? 1 : 0);
    }
    Arrays.sort(members, 0, count);
    int kept = (int) (members[0] >> 1);
    for (int i = 0; i < count; i++) {
      int start = (int) (members[i] >> 1);
      int end = i + 1 < count ? (int) (members[i + 1] >> 1) : size;
      if ((members[i] & 1) == 0) {
        System.arraycopy(out, start, out, kept, end - start);
        kept += end - start;
      }
    }
    size = kept;
  }
}
