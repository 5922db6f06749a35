package dev.sediment.connect.avro;

import dev.sediment.schemas.codec.JsonSyntax;
import dev.sediment.schemas.codec.Utf8;
import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.connect.errors.DataException;

/**
 * Wraps Avro's decoder for untrusted bytes. Avro allocates whatever length the data declares, and
 * silently replaces malformed UTF-8. This class checks each length against the record's size, and
 * rejects malformed text.
 */
final class DatumInput {
  /** Items of most types take a byte or more, but a null takes none. */
  private static final int FREE_ITEMS = 1 << 16;

  private final byte[] record;
  private final BinaryDecoder decoder;
  private long itemsLeft;
  private int depth;

  DatumInput(byte[] record, int start) {
    this.record = record;
    decoder = DecoderFactory.get().binaryDecoder(record, start, record.length - start, null);
    itemsLeft = (long) record.length + FREE_ITEMS;
  }

  /** Returns the decoder, for values of bounded size. */
  BinaryDecoder decoder() {
    return decoder;
  }

  boolean bool() throws IOException {
    byte value = fixed(1)[0];
    if (value != 0 && value != 1) {
      throw new DataException("a boolean is neither 0 nor 1");
    }
    return value == 1;
  }

  String string() throws IOException {
    int length = available(decoder.readLong());
    int start = record.length - decoder.inputStream().available();
    decoder.skipFixed(length);
    return Utf8.decode(record, start, length);
  }

  byte[] bytes() throws IOException {
    return fixed(decoder.readLong());
  }

  byte[] fixed(long length) throws IOException {
    byte[] bytes = new byte[available(length)];
    decoder.readFixed(bytes);
    return bytes;
  }

  /** Reads the choice of an enum's symbol or a union's branch. */
  int index(int choices) throws IOException {
    int index = decoder.readInt();
    if (index < 0 || index >= choices) {
      throw new DataException("an enum or union has no choice number " + index);
    }
    return index;
  }

  /** Returns the number of items in the next block of an array or map: 0 at its end. */
  long block() throws IOException {
    long count = decoder.readLong();
    if (count < 0) {
      count = -count;
      decoder.readLong(); // The block's size, for readers that skip.
    }
    itemsLeft -= count;
    if (count < 0 || itemsLeft < 0) {
      throw new DataException("an array or map claims more items than the record can hold");
    }
    return count;
  }

  /** Goes into a record, since only those can hold themselves. */
  void enter() {
    if (++depth > JsonSyntax.MAX_DEPTH) {
      throw JsonSyntax.tooDeep();
    }
  }

  void leave() {
    depth--;
  }

  void expectEnd() throws IOException {
    if (!decoder.isEnd()) {
      throw new DataException(
          "bytes are left after the datum, so it was probably written with a different schema");
    }
  }

  /** Returns a claimed length, if that many bytes are left. */
  private int available(long length) throws IOException {
    if (length < 0) {
      throw new DataException("a length is negative");
    } else if (length > decoder.inputStream().available()) {
      throw new EOFException();
    }
    return (int) length;
  }
}
