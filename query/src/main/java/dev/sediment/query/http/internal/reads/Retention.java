package dev.sediment.query.http.internal.reads;

import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.Subscription;
import dev.sediment.storage.model.RetainedMemory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Limits the heap that pins, cursors and running queries retain. A new snapshot costs nothing, but
 * after its MemTable is flushed, only the snapshot keeps that memory alive. So the limit cannot be
 * checked on admission. It is enforced each time the store reports that it has retired a MemTable.
 */
public final class Retention implements AutoCloseable {
  private final List<SnapshotKeeper> keepers;
  private final RunningReads running = new RunningReads();
  private final long limit;
  private final Executor background;
  private final AtomicBoolean due = new AtomicBoolean();
  private final Subscription retirements;

  /** Starts to listen to the store. The executor must run one task at a time. */
  public Retention(
      GraphStore store, List<SnapshotKeeper> keepers, long limit, Executor background) {
    this.keepers = keepers;
    this.limit = limit;
    this.background = background;
    retirements = store.onMemTableRetired(this::enforceSoon);
  }

  /** Returns the heap that all kept snapshots retain now. */
  public long retainedBytes() {
    return mostWantedFirst().stream()
        .flatMap(holder -> retainedBy(holder).stream())
        .collect(Collectors.toMap(RetainedMemory::memTable, RetainedMemory::bytes, Math::max))
        .values()
        .stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  @Override
  public void close() {
    retirements.close();
  }

  /** Runs a read that may take long, and stops it through its deadline if it retains too much. */
  <T> T whileReading(SharedSnapshot shared, Deadline deadline, Supplier<T> work) {
    return running.run(
        shared,
        deadline,
        () -> {
          noteUseOf(shared.snapshot());
          return work.get();
        });
  }

  /** A request may start on a MemTable that has been let go, or leave a pin or a cursor on one. */
  void noteUseOf(Snapshot snapshot) {
    if (!snapshot.retainedMemory().isEmpty()) {
      enforceSoon();
    }
  }

  private void enforceSoon() {
    if (!due.getAndSet(true)) {
      background.execute(this::enforce);
    }
  }

  /**
   * Keeps snapshots from the most wanted down while their MemTables fit. The first always fits, so
   * that a lone client can finish whatever the MemTable's size.
   */
  private void enforce() {
    due.set(false);
    keepers.forEach(SnapshotKeeper::releaseExpired);
    Set<Long> counted = new HashSet<>();
    long total = 0;
    for (SnapshotHolder holder : mostWantedFirst()) {
      List<RetainedMemory> memTables = retainedBy(holder);
      long more =
          memTables.stream()
              .filter(memory -> !counted.contains(memory.memTable()))
              .mapToLong(RetainedMemory::bytes)
              .sum();
      if (more == 0 || total == 0 || total + more <= limit) {
        memTables.forEach(memory -> counted.add(memory.memTable()));
        total += more;
      } else {
        holder.release().run();
      }
    }
  }

  /**
   * A stopped query can be sent again, and a released pin cannot be had again, so pins come first.
   * Among queries the oldest does, or a stream of new ones could keep each from finishing.
   */
  private List<SnapshotHolder> mostWantedFirst() {
    List<SnapshotHolder> wanted = new ArrayList<>(latestFirst(SnapshotKeeper::inUse).toList());
    wanted.addAll(running.oldestFirst());
    wanted.addAll(latestFirst(SnapshotKeeper::spare).toList());
    return wanted;
  }

  /** Sorts on a copy of each time, since requests change them meanwhile. */
  private Stream<SnapshotHolder> latestFirst(Function<SnapshotKeeper, List<KeptSnapshot>> kind) {
    record Aged(KeptSnapshot kept, long idleNanos) {}
    long now = System.nanoTime();
    return keepers.stream()
        .flatMap(keeper -> kind.apply(keeper).stream())
        .map(kept -> new Aged(kept, now - kept.usedAt()))
        .sorted(Comparator.comparingLong(Aged::idleNanos))
        .map(Aged::kept)
        .map(kept -> new SnapshotHolder(kept.shared(), () -> release(kept)));
  }

  private void release(KeptSnapshot kept) {
    keepers.forEach(keeper -> keeper.release(kept.id()));
  }

  private static List<RetainedMemory> retainedBy(SnapshotHolder holder) {
    return holder.shared().snapshot().retainedMemory();
  }
}
