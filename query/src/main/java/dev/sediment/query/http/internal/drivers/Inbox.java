package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.wire.WireRequest;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.websocket.core.Frame;
import org.eclipse.jetty.websocket.core.OpCode;
import org.jspecify.annotations.Nullable;

/**
 * Assembles one connection's frames into messages, and charges their memory until they are
 * released. If a message must be rejected, it keeps the first bytes, so that the error can name the
 * request and the connection's other requests can continue. It is not thread-safe.
 */
final class Inbox {
  private static final int HEADING_BYTES = 512;
  private static final int MESSAGE_OVERHEAD = 256;
  private static final long WAITING_BYTES = 4 << 20;

  /**
   * A whole message.
   *
   * @param opCode says whether it was text or binary, as its responses must be
   * @param refusal why it was not kept, if it was not
   */
  record Message(
      WireRequest request, byte opCode, long cost, long arrivedNanos, @Nullable Problem refusal) {}

  private final int largest;
  private final Pace pace;
  private MemoryPool.Share memory;

  private ByteArrayOutputStream arriving = new ByteArrayOutputStream();
  private byte opCode;
  private long arrivingCost;
  private @Nullable Problem refusal;

  Inbox(MemoryPool pool, int largest, LongSupplier nanoClock) {
    this.largest = largest;
    memory = pool.newShare();
    pace = new Pace(nanoClock);
  }

  /** Takes a data frame, and returns the message that it completes, if any. */
  @Nullable Message take(Frame frame) {
    if (frame.getOpCode() != OpCode.CONTINUATION) {
      opCode = frame.getOpCode();
      pace.begin();
      if (memory.held() > WAITING_BYTES) {
        refuse(
            new Problem(
                Problem.Code.TOO_MANY_QUERIES,
                "Too many requests are waiting on this connection; try again shortly"));
      }
    }
    append(frame.hasPayload() ? frame.getPayload().slice() : BufferUtil.EMPTY_BUFFER);
    return frame.isFin() ? finish() : null;
  }

  void release(Message message) {
    memory.add(-message.cost());
  }

  /** Pays from another pool from now on, if that has room for what is held. */
  void moveTo(MemoryPool pool) {
    MemoryPool.Share next = pool.newShare();
    if (next.tryResize(memory.held())) {
      memory.close();
      memory = next;
    }
  }

  /** Returns whether the client takes too long over a message. */
  boolean isLate() {
    return pace.isLate();
  }

  /** Frees the message that is still arriving. */
  void dropArriving() {
    arriving = new ByteArrayOutputStream();
    memory.add(-arrivingCost);
    arrivingCost = 0;
  }

  private void append(ByteBuffer bytes) {
    pace.moved(bytes.remaining());
    if (refusal == null && bytes.remaining() > largest - arriving.size()) {
      refuse(
          new Problem(
              Problem.Code.BODY_TOO_LARGE,
              "The request is larger than the limit of " + largest + " bytes"));
    } else if (refusal == null) {
      // To grow, it needs the old array, one twice as long, and in the end a copy.
      pay(3L * bytes.remaining() + (arrivingCost == 0 ? MESSAGE_OVERHEAD : 0));
    }
    if (refusal != null) {
      bytes.limit(Math.min(bytes.limit(), HEADING_BYTES - arriving.size()));
    }
    arriving.writeBytes(BufferUtil.toArray(bytes));
  }

  private void pay(long bytes) {
    try {
      memory.add(bytes);
      arrivingCost += bytes;
    } catch (QueryFailure shortage) {
      refuse(Problem.of(shortage));
    }
  }

  private void refuse(Problem why) {
    refusal = why;
    byte[] start = Arrays.copyOf(arriving.toByteArray(), Math.min(arriving.size(), HEADING_BYTES));
    dropArriving();
    arriving.writeBytes(start);
  }

  private Message finish() {
    byte[] bytes = arriving.toByteArray();
    long cost = refusal == null ? bytes.length + MESSAGE_OVERHEAD : 0;
    Message message = new Message(WireRequest.of(bytes), opCode, cost, System.nanoTime(), refusal);
    arrivingCost -= cost;
    dropArriving();
    refusal = null;
    pace.end();
    return message;
  }
}
