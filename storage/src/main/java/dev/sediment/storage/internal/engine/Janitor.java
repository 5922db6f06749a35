package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.commit.SharedRepository;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.SegmentRef;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Deletes the segments in a shared location that no manifest lists. They are left by writers that
 * died, lost a race or were fenced.
 *
 * <p>Such a file cannot be told from one that is about to be committed. So the janitor first
 * commits a floor above the manifest version in the file's name. From then on the file cannot be
 * committed, and it is safe to delete. The janitor also waits until a file has been unlisted for
 * two sweeps, and spares the files of a running compaction, but that only avoids wasted work.
 */
final class Janitor {
  private final Head head;
  private final SharedRepository repository;
  private final Claims claims;
  private Set<String> unnamedLastTime = Set.of();

  Janitor(Head head, SharedRepository repository, Claims claims) {
    this.head = head;
    this.repository = repository;
    this.claims = claims;
  }

  void sweep() {
    List<String> files = repository.segmentFiles();
    head.refresh();
    Manifest.Claim claim = claims.live(head.manifest());
    long spareFrom = claim == null ? Long.MAX_VALUE : claim.since();
    Set<String> unnamed = unnamed(files, head.manifest());
    long floor =
        unnamed.stream()
            .filter(unnamedLastTime::contains)
            .mapToLong(Janitor::began)
            .filter(began -> began < spareFrom && began <= head.manifest().version())
            .map(began -> began + 1)
            .max()
            .orElse(0);
    unnamedLastTime = unnamed;
    head.commit(base -> base.floor() < floor ? base.next().floor(floor) : null, List.of());

    Manifest manifest = head.manifest();
    unnamed(files, manifest).stream()
        .filter(file -> began(file) < manifest.floor())
        .forEach(repository::deleteSegment);
  }

  private static Set<String> unnamed(List<String> files, Manifest manifest) {
    Set<String> unnamed = new LinkedHashSet<>(files);
    manifest.segments().forEach(ref -> unnamed.remove(ref.fileName()));
    return unnamed;
  }

  private static long began(String file) {
    return SegmentRef.beganOf(file).orElseThrow();
  }
}
