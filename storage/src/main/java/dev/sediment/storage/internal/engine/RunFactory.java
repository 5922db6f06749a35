package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.compaction.Merge;
import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.run.RunWriter;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Turns layers into a run that is ready to commit: written, indexed, synced and, for a shared
 * store, uploaded.
 */
final class RunFactory {
  private final StoreFolder folder;
  private final Repository repository;
  private final EngineSettings settings;
  private final LongAdder bytesWritten = new LongAdder();

  RunFactory(StoreFolder folder, Repository repository, EngineSettings settings) {
    this.folder = folder;
    this.repository = repository;
    this.settings = settings;
  }

  /**
   * A run that awaits its commit. Closing it deletes its files, unless a commit has kept them.
   *
   * @param inputs the runs that it replaces
   * @param includesOldest whether those were all runs
   */
  record NewRun(RunWriter files, List<Run> inputs, boolean includesOldest, long tombstonesRemoved)
      implements AutoCloseable {
    @Override
    public void close() {
      files.close();
    }
  }

  /** Writes a MemTable that lies on these runs. During a backlog it gets only the global index. */
  NewRun flush(Layer memTable, RunSet runs, boolean backlog) {
    if (memTable.detaches() != null) {
      runs.segments().forEach(OpenSegment::forgetVerified); // Their keys go into tombstones.
    }
    return write(
        runs,
        runs.under(memTable),
        List.of(),
        backlog ? List.of(IndexSubject.GLOBAL) : allSubjects(runs));
  }

  /** Merges the newest of these runs. */
  NewRun merge(RunSet runs, int count) {
    List<Run> inputs = runs.manifest().runs().subList(0, count);
    // A merge gives what it copies new checksums, so it trusts no check that was made earlier.
    runs.segments().forEach(OpenSegment::forgetVerified);
    inputs.forEach(run -> run.segments().forEach(ref -> runs.segment(ref).verifyAgain()));
    return write(runs, runs.layers(), inputs, allSubjects(runs));
  }

  /** Does {@link RunSet#buildIndexes}. */
  long index(RunSet runs, boolean backlog) {
    long bytes = runs.read(() -> runs.buildIndexes(folder, allSubjects(runs), backlog));
    bytesWritten.add(bytes);
    return bytes;
  }

  private List<IndexSubject> allSubjects(RunSet runs) {
    return IndexSubject.all(settings.indexedProperties(runs.manifest()));
  }

  private NewRun write(
      RunSet runs, List<Layer> layers, List<Run> inputs, List<IndexSubject> subjects) {
    Manifest at = runs.manifest();
    RunWriter files = new RunWriter(folder, at.version(), subjects);
    try {
      FoldScope scope =
          inputs.isEmpty()
              ? FoldScope.ofMemTable(settings.location() != null, files::spill)
              : FoldScope.ofRuns(inputs.size(), files::spill);
      long tombstonesRemoved =
          runs.read(
              new Merge(
                      layers,
                      scope,
                      MappingOrder.of(at.attributes()),
                      settings.tuning().shardRows(),
                      files::add)
                  ::run);
      files.finish();
      bytesWritten.add(files.bytesWritten());
      files.segments().forEach(repository::publish);
      return new NewRun(files, inputs, inputs.size() == at.runs().size(), tombstonesRemoved);
    } catch (RuntimeException | Error e) {
      files.close();
      throw e;
    }
  }

  long bytesWritten() {
    return bytesWritten.sum();
  }
}
