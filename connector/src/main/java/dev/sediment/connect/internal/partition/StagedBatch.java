package dev.sediment.connect.internal.partition;

import static java.util.Comparator.comparingLong;

import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.RowUpdate;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/** Builds one atomic write from the records that some cursors have staged and their new offsets. */
public final class StagedBatch {
  private static final Comparator<Head> OLDEST_FIRST =
      comparingLong((Head head) -> head.first().timestamp())
          .thenComparingLong(head -> head.first().arrival());

  /** The records of one partition that are not yet in the batch. */
  private record Head(StagedRecord first, Iterator<StagedRecord> rest) {}

  private final List<PartitionCursor> cursors;

  /** By identity, because equal updates of different records can have different outcomes. */
  private final Set<RowUpdate> stale = Collections.newSetFromMap(new IdentityHashMap<>());

  public StagedBatch(List<PartitionCursor> cursors) {
    this.cursors = cursors;
  }

  public WriteBatch build() {
    WriteBatch.Builder batch = WriteBatch.builder().onStale(stale::add);
    for (PartitionCursor cursor : cursors) {
      batch.expect(cursor.partition(), cursor.written());
      batch.position(cursor.partition(), cursor.position());
    }
    if (cursors.size() > 1 && cursors.stream().filter(PartitionCursor::hasRows).count() > 1) {
      addByTimestamp(batch);
    } else {
      cursors.forEach(cursor -> cursor.staged().forEach(record -> record.decoded().addTo(batch)));
    }
    return batch.build();
  }

  /** Counts the records and empties the cursors, once the store has taken the batch. */
  public void markWritten(IngestCounts counts) {
    for (PartitionCursor cursor : cursors) {
      counts.addAll(cursor.staged(), stale);
      cursor.markWritten();
    }
  }

  /**
   * Merges the partitions and keeps the order within each. A key that has moved has rows in two of
   * them, and the order in which a consumer delivers partitions says nothing about which is newer.
   */
  private void addByTimestamp(WriteBatch.Builder batch) {
    Queue<Head> heads = new PriorityQueue<>(OLDEST_FIRST);
    cursors.forEach(cursor -> offer(heads, cursor.staged().iterator()));
    for (Head head; (head = heads.poll()) != null; offer(heads, head.rest())) {
      head.first().decoded().addTo(batch);
    }
  }

  private static void offer(Queue<Head> heads, Iterator<StagedRecord> records) {
    if (records.hasNext()) {
      heads.add(new Head(records.next(), records));
    }
  }
}
