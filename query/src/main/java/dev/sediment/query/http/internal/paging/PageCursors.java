package dev.sediment.query.http.internal.paging;

import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.reads.KeptSnapshot;
import dev.sediment.query.http.internal.reads.SharedSnapshot;
import dev.sediment.query.http.internal.reads.SnapshotKeeper;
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
public final class PageCursors implements SnapshotKeeper, AutoCloseable {
  /** How long the last page of a list can be asked for again. */
  private static final Duration AFTERLIFE = Duration.ofSeconds(30);

  /** A cursor with its snapshot, for the request to close. */
  record CursorUse(PageCursor cursor, SharedSnapshot shared) {}

  private final int limit;
  private final Duration life;

  // Each is ordered from the longest idle to the latest used.
  private final Map<String, PageCursor> spare = new LinkedHashMap<>();
  private final Map<String, PageCursor> inUse = new LinkedHashMap<>();
  private final Map<String, ListReader> paused = new LinkedHashMap<>();

  private long places;
  private boolean closed;

  public PageCursors(int limit, Duration life) {
    this.limit = limit;
    this.life = life;
  }

  /** Opens a cursor on a share of the snapshot. */
  synchronized PageCursor open(SharedSnapshot shared, ApiCall first, Listing listing) {
    if (closed) {
      throw new CancellationException("The server has stopped");
    }
    PageCursor cursor = new PageCursor(shared.share(), life, first, listing);
    while (places > 0 && places + cursor.places() > limit) {
      Map<String, PageCursor> larger = spare.size() >= inUse.size() ? spare : inUse;
      release(larger.keySet().iterator().next());
    }
    places += cursor.places();
    spare.put(cursor.id(), cursor);
    return cursor;
  }

  synchronized CursorUse use(ApiCall call, PageCursor.Token token) {
    PageCursor cursor = inUse.getOrDefault(token.id(), spare.get(token.id()));
    if (cursor == null || cursor.isExpired()) {
      throw new Problem(
          Problem.Code.EXPIRED,
          "The cursor has expired, was released to make room, or belongs to another server."
              + " Read the list again from its first page");
    }
    cursor.check(call, token);
    move(cursor, inUse, life);
    return new CursorUse(cursor, cursor.use());
  }

  /** Hands over the cursor's paused reader, if it has one. */
  synchronized @Nullable ListReader resume(PageCursor cursor) {
    return paused.remove(cursor.id());
  }

  /** Takes over a reader for the cursor's next page. Returns false if it is not wanted. */
  synchronized boolean keep(PageCursor cursor, ListReader reader) {
    return move(cursor, inUse, life) && paused.putIfAbsent(cursor.id(), reader) == null;
  }

  /** Notes that a client has been given the last page. */
  synchronized void finish(PageCursor cursor) {
    move(cursor, spare, life.compareTo(AFTERLIFE) < 0 ? life : AFTERLIFE);
  }

  /** Frees the longest idle paused reader. Returns false if there is none. */
  public synchronized boolean dropPausedReader() {
    return !paused.isEmpty() && dropReader(paused.keySet().iterator().next());
  }

  @Override
  public synchronized boolean release(String id) {
    PageCursor cursor = remove(id);
    if (cursor != null) {
      dropReader(id);
      places -= cursor.places();
      cursor.shared().close();
    }
    return cursor != null;
  }

  @Override
  public synchronized void releaseExpired() {
    all().filter(KeptSnapshot::isExpired).forEach(cursor -> release(cursor.id()));
  }

  @Override
  public synchronized List<KeptSnapshot> inUse() {
    return List.copyOf(inUse.values());
  }

  @Override
  public synchronized List<KeptSnapshot> spare() {
    return List.copyOf(spare.values());
  }

  public synchronized int size() {
    return spare.size() + inUse.size();
  }

  @Override
  public synchronized void close() {
    closed = true;
    all().forEach(cursor -> release(cursor.id()));
  }

  private Stream<KeptSnapshot> all() {
    return Stream.concat(spare().stream(), inUse().stream());
  }

  /** Returns false if the cursor has been released meanwhile. */
  private boolean move(PageCursor cursor, Map<String, PageCursor> to, Duration newLife) {
    if (remove(cursor.id()) == null) {
      return false;
    }
    cursor.renew(newLife);
    to.put(cursor.id(), cursor);
    return true;
  }

  private @Nullable PageCursor remove(String id) {
    PageCursor cursor = spare.remove(id);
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
