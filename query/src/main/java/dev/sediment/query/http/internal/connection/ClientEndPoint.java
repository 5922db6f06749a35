package dev.sediment.query.http.internal.connection;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;

/**
 * A client's connection, above TLS if there is any, that can be asked whether the client has left.
 * Jetty does not read an HTTP/1.1 connection while its request is handled, so it cannot tell.
 *
 * <p>The question is answered by reading ahead; pipelined requests are kept and handed to Jetty
 * later. But the end of the input proves nothing, because a client may close its sending half and
 * still wait for the answer. Only writing tells the two apart: a socket that is fully closed resets
 * the connection, and the next write fails. Every response begins with the same few bytes, so those
 * are sent ahead, one at a time, and left out of the response when it comes.
 */
final class ClientEndPoint extends ForwardingEndPoint {
  private static final byte[] RESPONSE_START = "HTTP/1.1 ".getBytes(US_ASCII);
  private static final int READ_AHEAD_BYTES = 8 << 10;

  private final Executor executor;
  private ByteBuffer readAhead = BufferUtil.EMPTY_BUFFER;
  private int sentAhead;

  /** How often, during this request, reading could not tell whether the client is there. */
  private long doubts;

  ClientEndPoint(EndPoint inner, Executor executor) {
    super(inner);
    this.executor = executor;
  }

  /**
   * Returns whether the client is known to have left. It never blocks, and may take a few calls to
   * find out. Call it only while a request is handled that neither reads nor writes the connection.
   */
  boolean hasClientLeft() {
    try {
      // There are few bytes to send, so each waits twice as long as the one before.
      if (!readAheadFindsInputOpen() && Long.bitCount(++doubts) == 1) {
        sendAhead();
      }
      return !isOpen() || isOutputShutdown();
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public int fill(ByteBuffer buffer) throws IOException {
    return readAhead.hasRemaining() ? BufferUtil.append(buffer, readAhead) : unwrap().fill(buffer);
  }

  @Override
  public boolean isInputShutdown() {
    return !readAhead.hasRemaining() && unwrap().isInputShutdown();
  }

  @Override
  public void fillInterested(Callback callback) {
    if (readAhead.hasRemaining()) {
      executor.execute(callback::succeeded);
    } else {
      unwrap().fillInterested(callback);
    }
  }

  @Override
  public boolean tryFillInterested(Callback callback) {
    if (readAhead.hasRemaining()) {
      executor.execute(callback::succeeded);
      return true;
    }
    return unwrap().tryFillInterested(callback);
  }

  @Override
  public boolean flush(ByteBuffer... buffers) throws IOException {
    skipSentAhead(buffers);
    return unwrap().flush(buffers);
  }

  @Override
  public void write(Callback callback, ByteBuffer... buffers) {
    skipSentAhead(buffers);
    if (BufferUtil.remaining(buffers) > PiecewiseWrite.PIECE_BYTES) {
      new PiecewiseWrite(unwrap(), buffers, callback).iterate();
    } else {
      unwrap().write(callback, buffers);
    }
  }

  /** Returns false at the end of the input, and where there is no room to read on towards it. */
  private boolean readAheadFindsInputOpen() throws IOException {
    if (readAhead.capacity() == 0) {
      readAhead = BufferUtil.allocate(READ_AHEAD_BYTES);
    }
    BufferUtil.compact(readAhead);
    while (BufferUtil.space(readAhead) > 0) {
      int count = unwrap().fill(readAhead);
      if (count <= 0) {
        return count == 0;
      }
    }
    return false;
  }

  private void sendAhead() throws IOException {
    if (sentAhead < RESPONSE_START.length) {
      ByteBuffer next = ByteBuffer.wrap(RESPONSE_START, sentAhead, 1);
      unwrap().flush(next);
      sentAhead = next.position();
    }
  }

  private void skipSentAhead(ByteBuffer[] buffers) {
    doubts = 0;
    for (int i = 0; sentAhead > 0 && i < buffers.length; i++) {
      int count = Math.min(sentAhead, buffers[i].remaining());
      buffers[i].position(buffers[i].position() + count);
      sentAhead -= count;
    }
  }
}
