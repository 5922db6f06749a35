package dev.sediment.query.gremlin.internal.wire;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.apache.tinkerpop.gremlin.structure.io.Buffer;

/** Throws from those methods of TinkerPop's buffer that its serializers do not use. */
abstract class WriteOnlyBuffer implements Buffer {
  // spotless:off
  @Override public int readableBytes() { throw writeOnly(); }
  @Override public int readerIndex() { throw writeOnly(); }
  @Override public Buffer readerIndex(int index) { throw writeOnly(); }
  @Override public int writerIndex() { throw writeOnly(); }
  @Override public Buffer writerIndex(int index) { throw writeOnly(); }
  @Override public Buffer markWriterIndex() { throw writeOnly(); }
  @Override public Buffer resetWriterIndex() { throw writeOnly(); }
  @Override public int capacity() { throw writeOnly(); }
  @Override public boolean isDirect() { throw writeOnly(); }
  @Override public boolean readBoolean() { throw writeOnly(); }
  @Override public byte readByte() { throw writeOnly(); }
  @Override public short readShort() { throw writeOnly(); }
  @Override public int readInt() { throw writeOnly(); }
  @Override public long readLong() { throw writeOnly(); }
  @Override public float readFloat() { throw writeOnly(); }
  @Override public double readDouble() { throw writeOnly(); }
  @Override public Buffer readBytes(byte[] into) { throw writeOnly(); }
  @Override public Buffer readBytes(byte[] into, int start, int length) { throw writeOnly(); }
  @Override public Buffer readBytes(ByteBuffer into) { throw writeOnly(); }
  @Override public Buffer readBytes(OutputStream into, int length) { throw writeOnly(); }
  @Override public boolean release() { throw writeOnly(); }
  @Override public Buffer retain() { throw writeOnly(); }
  @Override public int referenceCount() { throw writeOnly(); }
  @Override public int nioBufferCount() { throw writeOnly(); }
  @Override public ByteBuffer[] nioBuffers() { throw writeOnly(); }
  @Override public ByteBuffer[] nioBuffers(int start, int length) { throw writeOnly(); }
  @Override public ByteBuffer nioBuffer() { throw writeOnly(); }
  @Override public ByteBuffer nioBuffer(int start, int length) { throw writeOnly(); }
  @Override public Buffer getBytes(int start, byte[] into) { throw writeOnly(); }
  // spotless:on

  private static UnsupportedOperationException writeOnly() {
    return new UnsupportedOperationException("this buffer can only be appended to");
  }
}
