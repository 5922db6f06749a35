package dev.sediment.connect;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** What one connector's tasks in this worker have counted. Thread-safe. */
final class IngestCounts {
  private final AtomicLongArray records = new AtomicLongArray(Outcome.ALL.size());
  private final AtomicLong gaps = new AtomicLong();
  private final AtomicLong gapOffsets = new AtomicLong();

  void add(Outcome outcome, long count) {
    records.addAndGet(outcome.index(), count);
  }

  void addGap(long offsets) {
    gaps.incrementAndGet();
    gapOffsets.addAndGet(offsets);
  }

  long records(Outcome outcome) {
    return records.get(outcome.index());
  }

  long gaps() {
    return gaps.get();
  }

  long gapOffsets() {
    return gapOffsets.get();
  }
}
