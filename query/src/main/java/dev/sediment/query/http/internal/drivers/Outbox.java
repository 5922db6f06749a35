package dev.sediment.query.http.internal.drivers;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.core.CoreSession;
import org.eclipse.jetty.websocket.core.Frame;

/**
 * Sends one connection's responses without blocking, and monitors how fast the client reads them.
 */
final class Outbox {
  private final CoreSession socket;
  private final Pace pace;

  Outbox(CoreSession socket, LongSupplier nanoClock) {
    this.socket = socket;
    pace = new Pace(nanoClock);
  }

  /** Sends the responses to one request, a frame each, and runs {@code done} once none is held. */
  void send(byte opCode, List<ByteBuffer> responses, Runnable done) {
    pace.begin();
    AtomicInteger left = new AtomicInteger(responses.size());
    for (ByteBuffer response : responses) {
      int bytes = response.remaining();
      Runnable gone =
          () -> {
            pace.moved(bytes);
            if (left.decrementAndGet() == 0) {
              pace.end();
              done.run();
            }
          };
      socket.sendFrame(new Frame(opCode, response), Callback.from(gone), /* batch= */ false);
    }
  }

  /** Returns how many requests have responses that the client has not taken. */
  int unsent() {
    return pace.transfers();
  }

  boolean isLate() {
    return pace.isLate();
  }
}
