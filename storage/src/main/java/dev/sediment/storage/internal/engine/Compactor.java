package dev.sediment.storage.internal.engine;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.compaction.CompactionPolicy;
import dev.sediment.storage.internal.engine.RunFactory.NewRun;
import dev.sediment.storage.internal.io.ActivityMeter;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.StorageStats;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs compactions, and builds equality indexes that are missing or damaged. Only one thread at a
 * time may call it.
 */
final class Compactor {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);

  private final RunLender lender;
  private final Head head;
  private final RunFactory factory;
  private final Repository repository;
  private final EngineSettings settings;
  private final Claims claims;
  private final LongAdder deadRowsRead;
  private final BooleanSupplier backlog;
  private final ActivityMeter meter = new ActivityMeter();
  private volatile boolean running;
  // The runs whose dead space was last estimated, and whether it is worth a merge.
  private List<Run> estimated = List.of();
  private boolean muchIsDead;

  Compactor(
      RunLender lender,
      Head head,
      RunFactory factory,
      Repository repository,
      EngineSettings settings,
      Claims claims,
      WriteBuffer buffer) {
    this.deadRowsRead = buffer.deadRowsRead();
    this.backlog = buffer::hasBacklog;
    this.lender = lender;
    this.head = head;
    this.factory = factory;
    this.repository = repository;
    this.settings = settings;
    this.claims = claims;
  }

  /**
   * Does one compaction if the policy asks for it and no one else is at it. Returns whether it
   * tried.
   */
  boolean compactIfDue() {
    if (CompactionPolicy.isFullyMerged(head.manifest().runs())) {
      deadRowsRead.reset();
    }
    estimateDeadSpace();
    Predicate<Manifest> due = manifest -> dueRuns(manifest) > 0 && claims.live(manifest) == null;
    if (!due.test(head.manifest()) || (settings.location() != null && !claims.take(due))) {
      return false;
    }
    compact(this::dueRuns);
    return true;
  }

  /** Merges everything, and leaves sound indexes. */
  CompactionResult compactAll() {
    CompactionResult result = null;
    while (result == null) {
      if (settings.location() != null) {
        head.refresh();
        claims.take(manifest -> allRuns(manifest) > 0);
      }
      result = compact(Compactor::allRuns);
    }
    lender.lend(
        runs -> {
          runs.segments().forEach(OpenSegment::verifyIndexes);
          return factory.index(runs, /* backlog= */ false);
        });
    return result;
  }

  /** Builds the indexes that are missing, or that readers have found damaged. */
  void buildIndexes() {
    lender.lend(runs -> factory.index(runs, backlog.getAsBoolean()));
  }

  boolean running() {
    return running;
  }

  StorageStats.Activity activity() {
    return meter.total();
  }

  private void estimateDeadSpace() {
    List<Run> current = head.manifest().runs();
    if (current.equals(estimated)) {
      return;
    }
    estimated = current;
    try {
      muchIsDead = lender.lend(runs -> runs.read(() -> CompactionPolicy.hasMuchDeadSpace(runs)));
    } catch (BadFileException e) {
      muchIsDead = false;
      LOG.warn("Cannot estimate the space that a compaction would free: {}", e.getMessage());
    }
  }

  private int dueRuns(Manifest manifest) {
    List<Run> runs = manifest.runs();
    boolean all =
        (muchIsDead && Collections.indexOfSubList(runs, estimated) >= 0)
            || CompactionPolicy.readsHavePaidForAMerge(runs, deadRowsRead.sum());
    return all
        ? allRuns(manifest)
        : CompactionPolicy.runsToMerge(runs, settings.compactionThreshold());
  }

  private static int allRuns(Manifest manifest) {
    return CompactionPolicy.isFullyMerged(manifest.runs()) ? 0 : manifest.runs().size();
  }

  /** Merges the newest runs. Returns null if another writer's commit made that pointless. */
  private @Nullable CompactionResult compact(ToIntFunction<Manifest> plan) {
    long start = System.nanoTime();
    running = true;
    try {
      Optional<NewRun> written =
          lender.lend(
              runs -> {
                int count = plan.applyAsInt(runs.manifest());
                return count == 0 ? Optional.empty() : Optional.of(factory.merge(runs, count));
              });
      if (written.isEmpty()) {
        return new CompactionResult(
            head.manifest().version(), Manifest.now(), 0, 0, 0, 0, 0, Duration.ZERO);
      }
      try (NewRun merged = written.get()) {
        return commit(merged, start);
      }
    } finally {
      claims.stop();
      running = false;
    }
  }

  private @Nullable CompactionResult commit(NewRun written, long start) {
    List<Run> inputs = written.inputs();
    List<SegmentRef> replaced = inputs.stream().flatMap(run -> run.segments().stream()).toList();
    Run merged = new Run(true, written.files().refs());
    AtomicReference<CompactionResult> result = new AtomicReference<>();
    CommitLog.Edit edit =
        base -> {
          int at = Collections.indexOfSubList(base.runs(), inputs);
          if (at < 0 || merged.beganBelow(base.floor())) {
            return null;
          }
          CompactionResult report =
              new CompactionResult(
                  base.version() + 1,
                  Manifest.now(),
                  replaced.size(),
                  merged.segments().size(),
                  merged.rows(SegmentType.NODES),
                  merged.rows(SegmentType.EDGES),
                  written.tombstonesRemoved(),
                  Duration.ofNanos(System.nanoTime() - start));
          result.set(report);
          return base.next()
              .replaceRuns(at, at + inputs.size(), merged)
              .lastCompaction(report)
              .claim(claims.others(base));
        };
    if (head.commit(edit, written.files().segments()) != CommitLog.Outcome.COMMITTED) {
      return null;
    }
    if (written.includesOldest()) {
      deadRowsRead.reset();
    }
    meter.record(start);
    repository.retire(replaced);
    return result.get();
  }
}
