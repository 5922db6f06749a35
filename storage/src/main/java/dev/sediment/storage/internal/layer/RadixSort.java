package dev.sediment.storage.internal.layer;

import java.util.Arrays;
import java.util.Comparator;

/**
 * A stable most-significant-digit sort of row numbers by keys of several unsigned 64-bit words. It
 * fetches a word only for rows that tie on all earlier ones, so uniform ids cost one fetch a row.
 */
public final class RadixSort {
  private static final int INSERTION_LIMIT = 24;
  private static final int MAX_DIGIT_BITS = 11;

  /** Gives the words of a row's key. */
  @FunctionalInterface
  public interface Words {
    /** Returns one word; 0 is the most significant. */
    long word(int row, int index);
  }

  private final int[] rows;
  private final int wordCount;
  private final Words words;
  private final Comparator<Integer> ties;
  private final long[] keys;
  private final long[] spareKeys;
  private final int[] spareRows;

  private RadixSort(int[] rows, int wordCount, Words words, Comparator<Integer> ties) {
    this.rows = rows;
    this.wordCount = wordCount;
    this.words = words;
    this.ties = ties;
    this.keys = new long[rows.length];
    this.spareKeys = new long[rows.length];
    this.spareRows = new int[rows.length];
  }

  /** Sorts in place. Rows that agree in all words are ordered by {@code ties}. */
  public static void sort(int[] rows, int wordCount, Words words, Comparator<Integer> ties) {
    new RadixSort(rows, wordCount, words, ties).byWord(0, rows.length, 0);
  }

  private void byWord(int start, int end, int word) {
    if (end - start < 2) {
      return;
    }
    if (word == wordCount) {
      Integer[] boxed = Arrays.stream(rows, start, end).boxed().toArray(Integer[]::new);
      Arrays.sort(boxed, ties);
      for (int i = start; i < end; i++) {
        rows[i] = boxed[i - start];
      }
      return;
    }
    for (int i = start; i < end; i++) {
      keys[i] = words.word(rows[i], word);
    }
    byKeys(start, end);
    for (int from = start, to; from < end; from = to) {
      for (to = from + 1; to < end && keys[to] == keys[from]; ) {
        to++;
      }
      byWord(from, to, word + 1);
    }
  }

  private void byKeys(int start, int end) {
    if (end - start <= INSERTION_LIMIT) {
      byInsertion(start, end);
      return;
    }
    long differing = 0;
    for (int i = start; i < end; i++) {
      differing |= keys[i] ^ keys[start];
    }
    if (differing == 0) {
      return;
    }
    int bits = Math.min(MAX_DIGIT_BITS, 31 - Integer.numberOfLeadingZeros(end - start));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(differing) - bits);
    int mask = (1 << bits) - 1;
    int[] next = new int[mask + 1];
    for (int i = start; i < end; i++) {
      next[(int) (keys[i] >>> shift) & mask]++;
    }
    for (int digit = 0, at = start; digit <= mask; digit++) {
      int count = next[digit];
      next[digit] = at;
      at += count;
    }
    for (int i = start; i < end; i++) {
      int to = next[(int) (keys[i] >>> shift) & mask]++;
      spareKeys[to] = keys[i];
      spareRows[to] = rows[i];
    }
    System.arraycopy(spareKeys, start, keys, start, end - start);
    System.arraycopy(spareRows, start, rows, start, end - start);
    for (int digit = 0, from = start; digit <= mask; from = next[digit++]) {
      if (next[digit] - from > 1) {
        byKeys(from, next[digit]);
      }
    }
  }

  private void byInsertion(int start, int end) {
    for (int i = start + 1; i < end; i++) {
      long key = keys[i];
      int row = rows[i];
      int at = i;
      for (; at > start && Long.compareUnsigned(keys[at - 1], key) > 0; at--) {
        keys[at] = keys[at - 1];
        rows[at] = rows[at - 1];
      }
      keys[at] = key;
      rows[at] = row;
    }
  }
}
