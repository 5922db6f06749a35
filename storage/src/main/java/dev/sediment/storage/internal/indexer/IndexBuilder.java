package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.internal.column.ColumnFile;
import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.column.ColumnWriter;
import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.indexed.ColumnSlot;
import dev.sediment.storage.internal.indexed.GraphIndex;
import dev.sediment.storage.internal.io.ActivityMeter;
import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.VerifiedFile;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.topology.BaseRuns;
import dev.sediment.storage.internal.topology.Topology;
import dev.sediment.storage.internal.topology.TopologyWriter;
import dev.sediment.storage.model.StorageStats;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens topology indexes and columns, and first builds those that are not on disk. */
final class IndexBuilder {
  /** Ends a build whose runs have been merged meanwhile. */
  static final class Outdated extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final IndexFiles files;
  private final IndexPolicy policy;
  private final Supplier<Moment> head;
  private final ActivityMeter topologyBuilds = new ActivityMeter();
  private final ActivityMeter columnBuilds = new ActivityMeter();

  /** Takes what gives the store's newest moment, without a hold on its runs. */
  IndexBuilder(IndexFiles files, IndexPolicy policy, Supplier<Moment> head) {
    this.files = files;
    this.policy = policy;
    this.head = head;
  }

  /** Opens an index on disk that is good enough for these runs and has this many runs or more. */
  @Nullable GraphIndex find(OnDisk disk, int fewestRuns, int deltaWeight) {
    List<Run> runs = disk.list();
    for (int count = runs.size(); count >= fewestRuns && policy.suffices(runs, count); count--) {
      BaseRuns base = disk.oldest(count);
      VerifiedFile file =
          files.find(
              IndexFiles.topology(base), Topology.MAGIC, base.name(), policy.budgetFor(runs));
      if (file != null) {
        files.keepOnly(List.of(base));
        return open(base, file, deltaWeight);
      }
    }
    return null;
  }

  /** Builds an index of some of the oldest runs. */
  GraphIndex build(OnDisk disk, int count, int deltaWeight) {
    long start = System.nanoTime();
    BaseRuns base = disk.oldest(count);
    long room = policy.budgetFor(disk.list());
    files.keepOnly(List.of());
    base.forgetVerified();
    VerifiedFile file =
        files.build(
            IndexFiles.topology(base),
            Topology.MAGIC,
            base.name(),
            (scratch, sink) -> TopologyWriter.write(base, scratch, room, checkpoint(base), sink));
    topologyBuilds.record(start);
    return open(base, file, deltaWeight);
  }

  /** Gives a column its file if that is on disk and fits the room. Returns whether it did. */
  boolean findColumn(GraphIndex index, ColumnSlot slot, long room) {
    Topology topology = index.topology();
    VerifiedFile file =
        files.find(
            IndexFiles.column(topology.base(), slot.name()),
            ColumnFile.MAGIC,
            ColumnWriter.origin(topology, slot.name()),
            room);
    if (file == null) {
      return false;
    }
    index.fill(slot, file);
    return true;
  }

  /** Builds a column in this much room. */
  void buildColumn(GraphIndex index, ColumnSlot slot, long room) {
    long start = System.nanoTime();
    Topology topology = index.topology();
    topology.base().forgetVerified();
    index.verify();
    VerifiedFile file =
        files.build(
            IndexFiles.column(topology.base(), slot.name()),
            ColumnFile.MAGIC,
            ColumnWriter.origin(topology, slot.name()),
            (scratch, sink) ->
                ColumnWriter.write(
                    topology, slot.name(), scratch, room, checkpoint(topology.base()), sink));
    index.fill(slot, file);
    columnBuilds.record(start);
  }

  /**
   * Deletes the files that describe none of these runs, or all files if the budget is 0. A build
   * does this too, but a store that is no longer queried, or has no budget, never builds again.
   */
  void removeOutdated(OnDisk disk) {
    int runs = policy.budget() == 0 ? -1 : disk.list().size();
    files.keepOnly(
        IntStream.rangeClosed(0, runs)
            .filter(
                count ->
                    IndexPolicy.rows(disk.list().subList(runs - count, runs)) <= Integer.MAX_VALUE)
            .mapToObj(disk::oldest)
            .toList());
  }

  /** Removes the columns of an index, except those that are named. */
  void keepColumns(GraphIndex index, Collection<ColumnName> names) {
    files.keepColumns(index.topology().base(), names);
  }

  StorageStats.Activity topologyBuilds() {
    return topologyBuilds.total();
  }

  StorageStats.Activity columnBuilds() {
    return columnBuilds.total();
  }

  private static GraphIndex open(BaseRuns base, VerifiedFile file, int deltaWeight) {
    try {
      return new GraphIndex(base, file, deltaWeight);
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  private Runnable checkpoint(BaseRuns base) {
    return () -> {
      Interrupts.check();
      Moment now = head.get();
      if (!base.liesUnder(now.runs(), now.graph().order())) {
        throw new Outdated();
      }
    };
  }
}
