package dev.sediment.query.gremlin.internal.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.tinkerpop.gremlin.structure.io.Buffer;

/** Lets TinkerPop write GraphBinary to a stream. Its own buffer would bring Netty along. */
final class StreamBuffer extends WriteOnlyBuffer {
  private final OutputStream out;
  private final byte[] number = new byte[Long.BYTES];

  StreamBuffer(OutputStream out) {
    this.out = out;
  }

  @Override
  public Buffer writeBoolean(boolean value) {
    return writeByte(value ? 1 : 0);
  }

  @Override
  public Buffer writeByte(int value) {
    return writeLowest(1, value);
  }

  @Override
  public Buffer writeShort(int value) {
    return writeLowest(Short.BYTES, value);
  }

  @Override
  public Buffer writeInt(int value) {
    return writeLowest(Integer.BYTES, value);
  }

  @Override
  public Buffer writeLong(long value) {
    return writeLowest(Long.BYTES, value);
  }

  @Override
  public Buffer writeFloat(float value) {
    return writeInt(Float.floatToIntBits(value));
  }

  @Override
  public Buffer writeDouble(double value) {
    return writeLong(Double.doubleToLongBits(value));
  }

  @Override
  public Buffer writeBytes(byte[] bytes) {
    return writeBytes(bytes, 0, bytes.length);
  }

  @Override
  public Buffer writeBytes(ByteBuffer source) {
    byte[] bytes = new byte[source.remaining()];
    source.get(bytes);
    return writeBytes(bytes);
  }

  @Override
  public Buffer writeBytes(byte[] bytes, int start, int length) {
    try {
      out.write(bytes, start, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  private Buffer writeLowest(int count, long value) {
    ByteBuffer.wrap(number).putLong(value);
    return writeBytes(number, Long.BYTES - count, count);
  }
}
