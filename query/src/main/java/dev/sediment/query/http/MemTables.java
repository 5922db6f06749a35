package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.StorageStats;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Estimates which MemTables a snapshot reads and how large they grew, by watching the store's
 * statistics. A MemTable is known by the number of flushes before its own.
 */
final class MemTables {
  /** The MemTables of one moment: the one being flushed, if any, and the one that takes writes. */
  record Span(long first, long last) {
    static final Span NONE = new Span(0, -1);
  }

  private final GraphStore store;
  private final NavigableMap<Long, Long> bytes = new TreeMap<>();
  private long flushed;

  MemTables(GraphStore store) {
    this.store = store;
  }

  /** Notes the sizes now. Call often, since a MemTable grows after a snapshot of it is taken. */
  synchronized Span observe() {
    StorageStats stats = store.stats();
    flushed = stats.flushes().count();
    long active = flushed + stats.frozen().size();
    bytes.merge(active, stats.memTable().bytes(), Math::max);
    for (int i = 0; i < stats.frozen().size(); i++) {
      bytes.merge(active - 1 - i, stats.frozen().get(i).bytes(), Math::max);
    }
    return new Span(flushed, active);
  }

  /** Returns the heap that holding this MemTable costs: nothing while the store holds it too. */
  synchronized long retainedBytes(long number) {
    return number < flushed ? bytes.getOrDefault(number, 0L) : 0;
  }

  /** Forgets flushed MemTables before this one, which nothing holds any more. */
  synchronized void forgetBefore(long number) {
    // A request that is running now may yet leave a cursor on a recent one.
    bytes.headMap(Math.min(number, flushed - 1000)).clear();
  }
}
