package dev.sediment.storage.internal.index;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.UnusableIndex;
import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.segment.Fences;
import dev.sediment.storage.internal.segment.NodeSegment;
import dev.sediment.storage.internal.segment.SegmentFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A node segment that searches through the equality indexes that have been attached to it. If an
 * index turns out to be damaged, it is dropped and the segment is searched directly, which returns
 * the same rows in the same order.
 */
public final class IndexedNodes extends NodeSegment {

  private final Map<IndexSubject, IndexFile> indexes = new ConcurrentHashMap<>();
  // Also in the map; this saves the hottest path a lookup.
  private volatile @Nullable IndexFile global;
  private volatile boolean indexMissed;

  /** Starts with no index. */
  public IndexedNodes(SegmentFile segment) {
    super(segment);
  }

  /** Returns whether it has this index, and has seen no damage in it. */
  public boolean has(IndexSubject subject) {
    return indexes.containsKey(subject);
  }

  /** Returns whether a search has found no index to use. */
  public boolean wasIndexMissed() {
    return indexMissed;
  }

  /** Starts to use an index. */
  public synchronized void attach(IndexSubject subject, IndexFile index) {
    indexes.put(subject, index);
    global = indexes.get(IndexSubject.GLOBAL);
  }

  /** Checks each index's file, drops those that fail, and returns what was wrong with them. */
  public List<BadFileException> checkIndexes(Consumer<CheckedFile> check) {
    List<BadFileException> faults = new ArrayList<>();
    indexes.forEach(
        (subject, index) -> {
          try {
            check.accept(index.file());
          } catch (BadFileException damage) {
            drop(subject, index, damage);
            faults.add(damage);
          }
        });
    return faults;
  }

  @Override
  public int findAny(long high, long low) {
    IndexFile index = global;
    if (index != null) {
      try {
        return index.find(high, low);
      } catch (BadFileException damage) {
        drop(IndexSubject.GLOBAL, index, damage);
      }
    }
    return super.findAny(high, low);
  }

  @Override
  public void locate(long high) {
    IndexFile index = global;
    if (index != null) {
      index.fences().prefetch(high);
    }
  }

  @Override
  public void prefetchKeys(long high) {
    prefetchEntries(high);
  }

  @Override
  public void prefetchRows(long high) {
    long range = prefetchEntries(high);
    if (Fences.start(range) < Fences.end(range)) {
      prefetchRange(Fences.start(range), Fences.end(range));
    }
  }

  @Override
  public Rows candidates(Attribute attribute, Set<Text> keys) {
    IndexSubject subject = new IndexSubject(attribute);
    IndexFile index = indexes.get(subject);
    if (index == null) {
      indexMissed = true;
    } else if (mayHold(attribute, keys)) {
      try {
        return ascending(keys.stream().map(index::rows).toList());
      } catch (BadFileException damage) {
        drop(subject, index, damage);
      }
    }
    return super.candidates(attribute, keys);
  }

  /** Returns the {@link Fences#range} of rows that can have the key; without an index, none. */
  private long prefetchEntries(long high) {
    IndexFile index = global;
    if (index != null) {
      try {
        long range = index.fences().range(high);
        index.prefetch(Fences.start(range), Fences.end(range));
        return range;
      } catch (BadFileException damage) {
        drop(IndexSubject.GLOBAL, index, damage);
      }
    }
    return 0;
  }

  private synchronized void drop(IndexSubject subject, IndexFile index, BadFileException damage) {
    if (indexes.remove(subject, index)) {
      global = indexes.get(IndexSubject.GLOBAL);
      UnusableIndex.report(damage);
    }
  }

  private static Rows ascending(List<Rows> lists) {
    if (lists.size() == 1) {
      return lists.get(0);
    }
    record Head(int row, Rows rest) {}
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparingInt(Head::row));
    Consumer<Rows> advance =
        rows -> {
          int row = rows.next();
          if (row != Rows.END) {
            heads.add(new Head(row, rows));
          }
        };
    lists.forEach(advance);
    return () -> {
      Head lowest = heads.poll();
      if (lowest == null) {
        return Rows.END;
      }
      advance.accept(lowest.rest());
      // A row whose parts differ stands under several keys.
      while (!heads.isEmpty() && heads.element().row() == lowest.row()) {
        advance.accept(heads.remove().rest());
      }
      return lowest.row();
    };
  }
}
