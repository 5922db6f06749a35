package dev.sediment.storage.internal.tool;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.index.IndexFile;
import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.ledger.LedgerAudit;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.segment.SegmentChecker;
import dev.sediment.storage.internal.segment.SegmentType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads every byte of a commit, and checks that the manifest, the segments, the ledger and the
 * equality indexes agree with one another.
 */
public final class StoreChecker {
  private final StoreFolder folder;
  private final List<BadFileException> problems = new ArrayList<>();
  private long version = -1;
  private int files;
  private long bytes;

  /** Checks the newest commit of a repository, whose indexes are in this folder. */
  public StoreChecker(Repository repository, StoreFolder folder) {
    this.folder = folder;
    attempt(
        () -> {
          try (PinnedCommit commit = PinnedCommit.of(repository)) {
            version = commit.manifest().version();
            files++;
            problems.addAll(commit.problems());
            commit.manifest().runs().forEach(run -> check(commit, run));
            if (problems.isEmpty()) {
              checkLedger(commit, repository.name());
            }
          }
        });
  }

  /** Returns the version of the commit, or -1 if its manifest cannot be read. */
  public long version() {
    return version;
  }

  /** Returns how many files were read. */
  public int files() {
    return files;
  }

  /** Returns the size of the segments and indexes. */
  public long bytes() {
    return bytes;
  }

  /** Returns the first fault of each damaged file. */
  public List<BadFileException> problems() {
    return List.copyOf(problems);
  }

  private static void checkLedger(PinnedCommit commit, String store) {
    RunSet runs = new RunSet(commit.manifest(), commit.segments());
    try {
      if (!runs.read(() -> LedgerAudit.balances(runs.layers()))) {
        throw new BadFileException(
            store,
            Reason.INCONSISTENT,
            "has a ledger that does not match the counts in the graph, so an entity or"
                + " relationship may remain after the last row that yields it is deleted. This"
                + " happens when two workers"
                + " read the same key from different partitions. Rebuild the store from its topics.");
      }
    } finally {
      runs.release();
    }
  }

  private void check(PinnedCommit commit, Run run) {
    for (int i = 0; i < run.segments().size(); i++) {
      int shard = i;
      OpenSegment segment = commit.segments().get(run.segments().get(shard));
      SegmentRef before = shard == 0 ? null : run.segments().get(shard - 1);
      if (segment != null
          && attempt(() -> checkSegment(segment, before))
          && segment.table() instanceof NodeTable) {
        for (IndexSubject subject : IndexSubject.all(commit.manifest().indexedProperties())) {
          attempt(() -> checkIndex(segment, subject, shard));
        }
      }
    }
  }

  private void checkSegment(OpenSegment segment, @Nullable SegmentRef before) {
    SegmentRef ref = segment.ref();
    CheckedFile file = segment.file().file();
    files++;
    bytes += ref.bytes();
    SegmentChecker.check(segment.file());
    if (ref.rows() == 0
        || high(segment, 0) != ref.firstHigh()
        || high(segment, ref.rows() - 1) != ref.lastHigh()) {
      throw file.error(
          Reason.INCONSISTENT,
          "does not have the first and last keys that the manifest lists for it");
    }
    if (before != null && before.type() == ref.type()) {
      int order = Long.compareUnsigned(before.lastHigh(), ref.firstHigh());
      if (order > 0 || (order == 0 && ref.type() != SegmentType.EDGES)) {
        throw file.error(
            Reason.INCONSISTENT,
            "has a key range that overlaps that of the previous segment, " + before.fileName());
      }
    }
  }

  /** A missing index is no fault: it is derived. One that is there must be what deriving gives. */
  private void checkIndex(OpenSegment segment, IndexSubject subject, int shard) {
    Path path = segment.indexPath(subject);
    try (Disk.MappedFile mapping = folder.map(path)) {
      files++;
      bytes += mapping.bytes().limit();
      CheckedFile index = new IndexFile(path.toString(), mapping.bytes()).file();
      index.verifyAll();
      FileSink derived = new FileSink(ignored -> {});
      segment.writeIndex(subject, shard, derived);
      if (derived.fingerprint() != index.fingerprint() || derived.position() != index.size()) {
        throw index.error(Reason.INCONSISTENT, "does not match its segment");
      }
    } catch (BadFileException e) {
      if (e.reason() != Reason.MISSING) {
        throw e;
      }
    }
  }

  private static long high(OpenSegment segment, int row) {
    return segment.table() instanceof NodeTable nodes
        ? nodes.high(row)
        : ((EdgeTable) segment.table()).fromHigh(row);
  }

  private boolean attempt(Runnable check) {
    try {
      check.run();
      return true;
    } catch (BadFileException e) {
      problems.add(e);
      return false;
    }
  }
}
