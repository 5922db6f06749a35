package dev.sediment.query.http;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/** The snapshots that clients have pinned. */
final class Pins implements AutoCloseable {
  private final int limit;
  private final Map<String, Hold> pins = new HashMap<>();
  private boolean closed;

  Pins(int limit) {
    this.limit = limit;
  }

  /** Keeps a share of the lease, and returns the id that finds it. */
  synchronized String pin(Lease lease, Duration life) {
    if (closed) {
      throw new CancellationException("The server has stopped");
    }
    releaseExpired();
    if (pins.size() >= limit) {
      throw new Problem(
          Problem.Code.TOO_MANY_SNAPSHOTS,
          "The limit of " + limit + " pinned snapshots is reached; delete one, or let one expire");
    }
    Hold pin = new Hold(lease.share(), life);
    pins.put(pin.id(), pin);
    return pin.id();
  }

  /** Returns a lease for the caller to close. */
  synchronized Lease use(String id) {
    Hold pin = pins.get(id);
    if (pin != null && !pin.isExpired()) {
      return pin.use();
    }
    if (!Hold.isId(id)) {
      throw Parameters.malformed("snapshot", "an id from POST /v1/snapshots", id);
    }
    throw new Problem(
        Problem.Code.EXPIRED,
        "The snapshot "
            + id
            + " is not pinned here: it expired, was deleted, or was released to free memory");
  }

  /** Returns whether it was pinned. Requests and cursors that are reading it go on. */
  synchronized boolean release(String id) {
    Hold pin = pins.remove(id);
    if (pin != null) {
      pin.lease().close();
    }
    return pin != null;
  }

  synchronized void releaseExpired() {
    all().stream().filter(Hold::isExpired).forEach(pin -> release(pin.id()));
  }

  synchronized List<Hold> all() {
    return List.copyOf(pins.values());
  }

  @Override
  public synchronized void close() {
    closed = true;
    all().forEach(pin -> release(pin.id()));
  }
}
