package dev.sediment.connect.internal.partition;

import dev.sediment.connect.mapping.Decoded.Verdict;
import dev.sediment.storage.model.RowUpdate;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** The counters of records and gaps for one connector's tasks in this worker. Thread-safe. */
public final class IngestCounts {
  private final AtomicLongArray records = new AtomicLongArray(Outcome.ALL.size());
  private final AtomicLong gaps = new AtomicLong();
  private final AtomicLong gapOffsets = new AtomicLong();
  private final Map<String, AtomicLongArray> byMapping = new LinkedHashMap<>();

  public IngestCounts(List<String> mappings) {
    mappings.forEach(name -> byMapping.put(name, new AtomicLongArray(Outcome.ALL.size())));
  }

  /** Counts written records. It adds up locally first, because all tasks share the counters. */
  void addAll(List<StagedRecord> written, Set<RowUpdate> stale) {
    long[] all = new long[Outcome.ALL.size()];
    Map<String, long[]> mappings = new HashMap<>();
    for (StagedRecord record : written) {
      all[record.outcome(stale).index()]++;
      List<Verdict> verdicts = record.decoded().verdicts();
      for (int i = 0; i < verdicts.size(); i++) {
        Verdict verdict = verdicts.get(i);
        long[] own =
            mappings.computeIfAbsent(verdict.mapping(), name -> new long[Outcome.ALL.size()]);
        own[record.outcome(verdict, stale).index()]++;
      }
    }
    addTo(records, all);
    mappings.forEach((name, counts) -> addTo(counters(name), counts));
  }

  public void add(Outcome outcome, long count) {
    records.addAndGet(outcome.index(), count);
  }

  public void addGap(long offsets) {
    gaps.incrementAndGet();
    gapOffsets.addAndGet(offsets);
  }

  public long records(Outcome outcome) {
    return records.get(outcome.index());
  }

  public long records(String mapping, Outcome outcome) {
    return counters(mapping).get(outcome.index());
  }

  /** Returns the mappings' names, in the order of their declaration. */
  public Set<String> mappings() {
    return Collections.unmodifiableSet(byMapping.keySet());
  }

  public long gaps() {
    return gaps.get();
  }

  public long gapOffsets() {
    return gapOffsets.get();
  }

  private AtomicLongArray counters(String mapping) {
    return Objects.requireNonNull(byMapping.get(mapping));
  }

  private static void addTo(AtomicLongArray counters, long[] counts) {
    for (int i = 0; i < counts.length; i++) {
      counters.addAndGet(i, counts[i]);
    }
  }
}
