package dev.sediment.storage.internal.engine;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Opens the segments of the newest manifest. If one of them has been deleted, it tries again with a
 * newer manifest.
 */
final class RunLoader {
  /** Whether this process may delete files from the local folder. */
  enum Folder {
    OWNED,
    ANOTHERS
  }

  private final CommitLog log;
  private final Repository repository;
  private final EngineSettings settings;
  private final Folder folder;

  RunLoader(CommitLog log, Repository repository, EngineSettings settings, Folder folder) {
    this.log = log;
    this.repository = repository;
    this.settings = settings;
    this.folder = folder;
  }

  /** Reuses those of the open segments that the manifest names, and discards the rest. */
  RunSet load(Collection<OpenSegment> alreadyOpen) {
    Map<SegmentRef, OpenSegment> open = new HashMap<>();
    alreadyOpen.forEach(segment -> open.put(segment.ref(), segment.retain()));
    try {
      Manifest manifest = openAll(open);
      Set<SegmentRef> named = Set.copyOf(manifest.segments());
      List<IndexSubject> subjects = IndexSubject.all(settings.indexedProperties(manifest));
      for (OpenSegment segment : open.values()) {
        if (named.contains(segment.ref())) {
          if (folder == Folder.ANOTHERS || !alreadyOpen.contains(segment)) {
            segment.openIndexes(subjects);
          }
        } else if (folder == Folder.OWNED) {
          segment.discard();
        }
      }
      return new RunSet(manifest, open);
    } finally {
      open.values().forEach(OpenSegment::release);
    }
  }

  private Manifest openAll(Map<SegmentRef, OpenSegment> open) {
    while (true) {
      Manifest manifest = log.newest();
      try {
        manifest.segments().forEach(ref -> open.computeIfAbsent(ref, repository::open));
        return manifest;
      } catch (BadFileException e) {
        if (e.reason() != BadFileException.Reason.MISSING
            || log.refresh().version() == manifest.version()) {
          throw e;
        }
      }
    }
  }
}
