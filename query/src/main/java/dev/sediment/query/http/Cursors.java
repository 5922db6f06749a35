package dev.sediment.query.http;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open cursors. A new one is never refused: it displaces one that has long been idle. Most
 * clients read one page and leave, so cursors that were never followed, or were read to the end,
 * are kept apart from those in use and cannot crowd them out.
 *
 * <p>A cursor in use also keeps its paused reader. That only saves time, and goes first when
 * queries need the memory.
 */
final class Cursors implements AutoCloseable {
  /** How long the last page of a list can be asked for again. */
  private static final Duration AFTERLIFE = Duration.ofSeconds(30);

  /** A cursor with a lease for the request to close. */
  record Use(Cursor cursor, Lease lease) {}

  private final int limit;
  private final Duration life;

  // Each is ordered from the longest idle to the latest used.
  private final Map<String, Cursor> spare = new LinkedHashMap<>();
  private final Map<String, Cursor> inUse = new LinkedHashMap<>();
  private final Map<String, ListReader> paused = new LinkedHashMap<>();

  private long places;
  private boolean closed;

  Cursors(int limit, Duration life) {
    this.limit = limit;
    this.life = life;
  }

  /** Opens a cursor on a share of the lease. */
  synchronized Cursor open(Lease lease, Call first, Listing listing) {
    if (closed) {
      throw new CancellationException("The server has stopped");
    }
    Cursor cursor = new Cursor(lease.share(), life, first, listing);
    while (places > 0 && places + cursor.places() > limit) {
      Map<String, Cursor> larger = spare.size() >= inUse.size() ? spare : inUse;
      release(larger.keySet().iterator().next());
    }
    places += cursor.places();
    spare.put(cursor.id(), cursor);
    return cursor;
  }

  synchronized Use use(Call call, Cursor.Token token) {
    Cursor cursor = inUse.getOrDefault(token.id(), spare.get(token.id()));
    if (cursor == null || cursor.isExpired()) {
      throw new Problem(
          Problem.Code.EXPIRED,
          "The cursor is not open here: it was idle too long, or was released to make room."
              + " Read the list again from its first page");
    }
    cursor.check(call, token);
    move(cursor, inUse, life);
    return new Use(cursor, cursor.use());
  }

  /** Hands over the cursor's paused reader, if it has one. */
  synchronized @Nullable ListReader resume(Cursor cursor) {
    return paused.remove(cursor.id());
  }

  /** Takes over a reader for the cursor's next page. Returns false if it is not wanted. */
  synchronized boolean keep(Cursor cursor, ListReader reader) {
    return move(cursor, inUse, life) && paused.putIfAbsent(cursor.id(), reader) == null;
  }

  /** Notes that a client has been given the last page. */
  synchronized void finish(Cursor cursor) {
    move(cursor, spare, life.compareTo(AFTERLIFE) < 0 ? life : AFTERLIFE);
  }

  /** Frees the longest idle paused reader. Returns false if there is none. */
  synchronized boolean dropPausedReader() {
    return !paused.isEmpty() && dropReader(paused.keySet().iterator().next());
  }

  synchronized void release(String id) {
    Cursor cursor = remove(id);
    if (cursor != null) {
      dropReader(id);
      places -= cursor.places();
      cursor.lease().close();
    }
  }

  synchronized void releaseExpired() {
    all().filter(Hold::isExpired).forEach(cursor -> release(cursor.id()));
  }

  synchronized List<Hold> inUse() {
    return List.copyOf(inUse.values());
  }

  synchronized List<Hold> spare() {
    return List.copyOf(spare.values());
  }

  synchronized int size() {
    return spare.size() + inUse.size();
  }

  @Override
  public synchronized void close() {
    closed = true;
    all().forEach(cursor -> release(cursor.id()));
  }

  private Stream<Hold> all() {
    return Stream.concat(spare().stream(), inUse().stream());
  }

  /** Returns false if the cursor has been released meanwhile. */
  private boolean move(Cursor cursor, Map<String, Cursor> to, Duration newLife) {
    if (remove(cursor.id()) == null) {
      return false;
    }
    cursor.renew(newLife);
    to.put(cursor.id(), cursor);
    return true;
  }

  private @Nullable Cursor remove(String id) {
    Cursor cursor = spare.remove(id);
    return cursor != null ? cursor : inUse.remove(id);
  }

  private boolean dropReader(String id) {
    ListReader reader = paused.remove(id);
    if (reader != null) {
      reader.close();
    }
    return reader != null;
  }
}
