package dev.sediment.query.http.internal.paging;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.storage.Snapshot;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** An open listing and its current position. It is not thread-safe. */
final class ListReader implements AutoCloseable {
  /** A guess at the store's own iterators over all layers. */
  private static final long PAUSED_BYTES = 64 << 10;

  private final MemoryPool.Share memory;
  private final Iterator<Item> items;
  private long searchBytes;
  private @Nullable Item ahead;
  private long position;

  ListReader(Listing listing, Snapshot graph, MemoryPool pool) {
    memory = pool.newShare();
    items = listing.open(graph, this::searchHolds).iterator();
  }

  /** Returns how many items it has handed out. */
  long position() {
    return position;
  }

  boolean hasNext() {
    if (ahead == null && items.hasNext()) {
      ahead = items.next();
    }
    return ahead != null;
  }

  /** Returns the item that {@link #hasNext} found. */
  Item next() {
    Item item = requireNonNull(ahead);
    ahead = null;
    position++;
    return item;
  }

  /** Pays for all that it would hold between requests. Returns false if the pool cannot. */
  boolean pause() {
    return memory.tryResize(PAUSED_BYTES + searchBytes + (ahead == null ? 0 : ahead.bytes()));
  }

  @Override
  public void close() {
    memory.close();
  }

  private void searchHolds(long bytes) {
    memory.add(bytes - searchBytes);
    searchBytes = bytes;
  }
}
