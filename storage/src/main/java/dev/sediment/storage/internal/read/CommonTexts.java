package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.Text;
import org.jspecify.annotations.Nullable;

/**
 * A cache of decoded types, classes and sources. A graph has few of them, so this saves a new
 * string for each row.
 */
public final class CommonTexts {
  private static final int SLOT_BITS = 9;
  private static final int MAX_BYTES = 16;

  /** Immutable, so that threads may race for a slot. It refers to no layer's memory. */
  private record Entry(long first, long second, int length, String text) {}

  private static final @Nullable Entry[] ENTRIES = new Entry[1 << SLOT_BITS];

  private CommonTexts() {}

  /** Decodes a text. */
  public static String decode(Text text) {
    if (text.length() > MAX_BYTES) {
      return text.toString();
    }
    long first = text.word(0);
    long second = text.word(1);
    long hash = (first + (first >>> 32) + second + (second >>> 32)) * 0x9E3779B97F4A7C15L;
    int slot = (int) (hash >>> (64 - SLOT_BITS));
    Entry entry = ENTRIES[slot];
    if (entry == null
        || entry.first() != first
        || entry.second() != second
        || entry.length() != text.length()) {
      entry = new Entry(first, second, text.length(), text.toString());
      ENTRIES[slot] = entry;
    }
    return entry.text();
  }
}
