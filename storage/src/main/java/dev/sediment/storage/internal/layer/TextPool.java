package dev.sediment.storage.internal.layer;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;

/**
 * Numbers distinct texts in order of first use. It refers to their bytes and does not copy them, so
 * their buffers must outlive it.
 */
public final class TextPool {
  private static final int SORT_WORDS = 8;

  private ByteBuffer[] buffers = new ByteBuffer[16];
  private int[] offsets = new int[16];
  private int[] lengths = new int[16];
  // Open addressing: the hash in the upper half, the number plus one in the lower.
  private long[] slots = new long[32];
  private int size;
  private long bytes;
  private int empty = -1;

  /** Returns the text's number, giving it the next one if it is new. */
  public int add(Text text) {
    if (text.isEmpty()) {
      if (empty < 0) {
        empty = append(text);
      }
      return empty;
    }
    int hash = text.hashCode();
    int mask = slots.length - 1;
    int slot = hash & mask;
    for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & mask) {
      int number = (int) entry - 1;
      if ((int) (entry >>> 32) == hash
          && lengths[number] == text.length()
          && text.isAt(buffers[number], offsets[number])) {
        return number;
      }
    }
    int number = append(text);
    slots[slot] = (long) hash << 32 | (number + 1);
    if (size > slots.length / 4 * 3) {
      slots = HashSlots.doubled(slots);
    }
    return number;
  }

  /** Returns the text with this number. */
  public Text get(int number) {
    return new Text(buffers[number], offsets[number], lengths[number]);
  }

  /** Returns how many distinct texts it holds. */
  public int size() {
    return size;
  }

  /** Returns their total length. */
  public long bytes() {
    return bytes;
  }

  /** Sorts numbers, in place, by the bytes of their texts. */
  public void sort(int[] numbers) {
    RadixSort.sort(
        numbers,
        SORT_WORDS,
        (number, word) -> get(number).word(word),
        Comparator.comparing(this::get));
  }

  private int append(Text text) {
    if (size == buffers.length) {
      int capacity = size + size / 2;
      buffers = Arrays.copyOf(buffers, capacity);
      offsets = Arrays.copyOf(offsets, capacity);
      lengths = Arrays.copyOf(lengths, capacity);
    }
    buffers[size] = text.buffer();
    offsets[size] = text.offset();
    lengths[size] = text.length();
    bytes += text.length();
    return size++;
  }
}
