package dev.sediment.cli.formats;

import dev.sediment.storage.model.Limits;
import java.io.IOException;
import java.io.Reader;

/**
 * Limits how much a parser may read for one record, so that an unclosed quote cannot pull a whole
 * file into the heap.
 */
final class RationedReader extends Reader {
  /** A record's limit, and room for what a parser reads ahead. */
  private static final long RATION = Limits.RECORD_BYTES + (1 << 16);

  private final Reader in;
  private long left = RATION;

  RationedReader(Reader in) {
    this.in = in;
  }

  /** Hears that the parser has handed over what it held. */
  void renew() {
    left = RATION;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (left < 0) {
      throw new IllegalArgumentException(
          "the record is over the limit of 16 MiB; perhaps a quote is never closed");
    }
    int count = in.read(buffer, offset, length);
    left -= count;
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
