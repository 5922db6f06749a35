package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * Counts the occurrences of each text, off the heap. It is a hash table with linear probing in a
 * memory-mapped temporary file. A slot contains a text's 128-bit hash and its count.
 */
final class Occurrences implements Closeable {
  private static final int SLOT_LONGS = 3;
  private static final int FIRST_SLOTS = 1 << 12;

  /** One mapping holds less than 2 GiB. */
  private static final int PAGE_SLOTS = 1 << 20;

  private Table table = new Table(FIRST_SLOTS);
  private long size;

  Occurrences() throws IOException {}

  /** Counts a text, and returns how often it has now come. */
  long add(String text) throws IOException {
    long[] hash = MurmurHash3.hash128x64(text.getBytes(UTF_8));
    long count = table.add(hash[0], hash[1], 1);
    if (count == 1 && ++size > table.slots / 4 * 3) {
      try (Table full = table) {
        table = new Table(2 * full.slots);
        full.copyTo(table);
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  private static final class Table implements Closeable {
    private final FileChannel file = TemporaryFile.open();
    private final long slots;
    private final LongBuffer[] pages;

    Table(long slots) throws IOException {
      this.slots = slots;
      pages = new LongBuffer[(int) Math.max(1, slots / PAGE_SLOTS)];
      long pageBytes = Math.min(slots, PAGE_SLOTS) * SLOT_LONGS * Long.BYTES;
      // Writing the zeros makes a full disk an IOException here, not a fault in a mapped page.
      ByteBuffer zeros = ByteBuffer.allocate(FIRST_SLOTS * SLOT_LONGS * Long.BYTES);
      while (file.position() < pages.length * pageBytes) {
        file.write(zeros.clear());
      }
      for (int i = 0; i < pages.length; i++) {
        pages[i] =
            file.map(FileChannel.MapMode.READ_WRITE, i * pageBytes, pageBytes).asLongBuffer();
      }
    }

    long add(long low, long high, long times) {
      for (long slot = low & (slots - 1); ; slot = (slot + 1) & (slots - 1)) {
        LongBuffer page = pages[(int) (slot / PAGE_SLOTS)];
        int at = (int) (slot % PAGE_SLOTS) * SLOT_LONGS;
        long count = page.get(at + 2);
        if (count == 0 || (page.get(at) == low && page.get(at + 1) == high)) {
          page.put(at, low).put(at + 1, high).put(at + 2, count + times);
          return count + times;
        }
      }
    }

    void copyTo(Table other) {
      for (LongBuffer page : pages) {
        for (int at = 0; at < page.capacity(); at += SLOT_LONGS) {
          if (page.get(at + 2) > 0) {
            other.add(page.get(at), page.get(at + 1), page.get(at + 2));
          }
        }
      }
    }

    /** A mapping lasts until it is collected, so truncating is what frees the disk. */
    @Override
    public void close() throws IOException {
      try (file) {
        file.truncate(0);
      }
    }
  }
}
