package dev.sediment.storage.internal.tool;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.commit.SharedRepository;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * The newest commit with its segments mapped, so that they stay readable whatever a writer does
 * next.
 *
 * @param manifest the commit
 * @param segments those of its segments that opened
 * @param problems why the others did not
 */
public record PinnedCommit(
    Manifest manifest, Map<SegmentRef, OpenSegment> segments, List<BadFileException> problems)
    implements AutoCloseable {

  /** Pins the newest commit. A missing file is a problem only if no newer commit explains it. */
  public static PinnedCommit of(Repository repository) {
    CommitLog log = CommitLog.open(repository);
    Map<SegmentRef, OpenSegment> segments = new HashMap<>();
    try {
      while (true) {
        Manifest manifest = log.newest();
        List<BadFileException> problems = new ArrayList<>();
        for (SegmentRef ref : manifest.segments()) {
          try {
            segments.computeIfAbsent(ref, repository::open);
          } catch (BadFileException e) {
            problems.add(e);
          }
        }
        boolean missing =
            problems.stream().anyMatch(e -> e.reason() == BadFileException.Reason.MISSING);
        if (!missing || log.refresh().version() == manifest.version()) {
          return new PinnedCommit(manifest, segments, problems);
        }
      }
    } catch (RuntimeException e) {
      segments.values().forEach(OpenSegment::release);
      throw e;
    }
  }

  /** Returns each segment's bytes, in the manifest's order, after verifying every checksum. */
  public List<ByteBuffer> verifiedFiles() {
    if (!problems.isEmpty()) {
      throw problems.get(0);
    }
    return manifest.segments().stream()
        .map(ref -> requireNonNull(segments.get(ref)).file().file().verifyAll())
        .toList();
  }

  /** Makes this the first commit in a shared location. The manifest goes last. */
  public void copyTo(SharedRepository target) {
    target.proveCreateIsExclusive();
    if (!target.versions().isEmpty()) {
      throw new StoreException(target.name() + " already holds a store");
    }
    Iterator<ByteBuffer> files = verifiedFiles().iterator();
    manifest.segments().forEach(ref -> target.upload(ref, files.next()));
    target.create(manifest);
    List<Long> versions = target.versions();
    if (versions.isEmpty() || !target.read(versions.get(0)).storeId().equals(manifest.storeId())) {
      throw new StoreException(
          "Another store was created in "
              + target.name()
              + " while this one was being copied there");
    }
  }

  @Override
  public void close() {
    segments.values().forEach(OpenSegment::release);
  }
}
