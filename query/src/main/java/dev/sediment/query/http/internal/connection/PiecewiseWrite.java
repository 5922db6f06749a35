package dev.sediment.query.http.internal.connection;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IteratingNestedCallback;

/**
 * Writes large buffers a piece at a time. The JDK copies all that it is asked to write into direct
 * memory, again after each partial write, and each thread keeps that memory for good.
 */
final class PiecewiseWrite extends IteratingNestedCallback {
  static final int PIECE_BYTES = 128 << 10;

  private final EndPoint target;
  private final ByteBuffer[] buffers;

  PiecewiseWrite(EndPoint target, ByteBuffer[] buffers, Callback done) {
    super(done);
    this.target = target;
    this.buffers = buffers.clone();
  }

  @Override
  protected Action process() {
    List<ByteBuffer> piece = new ArrayList<>();
    int room = PIECE_BYTES;
    for (ByteBuffer buffer : buffers) {
      int length = Math.min(room, buffer.remaining());
      if (length > 0) {
        piece.add(buffer.slice(buffer.position(), length));
        buffer.position(buffer.position() + length);
        room -= length;
      }
    }
    if (piece.isEmpty()) {
      return Action.SUCCEEDED;
    }
    target.write(this, piece.toArray(ByteBuffer[]::new));
    return Action.SCHEDULED;
  }
}
