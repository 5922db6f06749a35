package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.Repair;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.ManifestFormat;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.shared.SharedLocation;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The repository of a store in a {@link SharedLocation}, with the local folder as its cache.
 * Indexes are not shared; each machine builds its own.
 *
 * <pre>
 * manifests/VERSION.manifest   the last few commits
 * segments/NAME.seg.lz4        each segment as one LZ4 frame
 * probes/                      holds an object for a moment at each start
 * </pre>
 */
public final class SharedRepository implements Repository {
  private static final Logger LOG = LoggerFactory.getLogger(SharedRepository.class);
  private static final String COMPRESSED = ".lz4";

  private final Retrier retrier;
  private final Remote remote;
  private final StoreFolder cache;
  private final SegmentTransfer transfer;
  private final int keptManifests;
  private volatile List<Long> lastListed = List.of();

  /** Touches nothing yet. */
  public SharedRepository(
      SharedLocation location, StoreFolder cache, Retrier retrier, int keptManifests) {
    this.retrier = retrier;
    this.remote = new Remote(location, retrier);
    this.cache = cache;
    this.transfer = new SegmentTransfer(remote, cache);
    this.keptManifests = keptManifests;
  }

  /** Throws unless the location refuses a second create, on which every commit depends. */
  public void proveCreateIsExclusive() {
    String probe = "probes/" + UUID.randomUUID();
    remote.create(probe, new byte[] {1});
    boolean overwritten = remote.create(probe, new byte[] {2});
    remote.delete(probe);
    if (overwritten) {
      throw new StoreException(
          name()
              + " cannot hold a shared store: it let one object be created twice, so two writers could"
              + " overwrite each other's commits. On S3 it must honour If-None-Match on PUT.");
    }
  }

  @Override
  public String name() {
    return remote.name();
  }

  @Override
  public List<Long> versions() {
    List<Long> versions = ManifestFormat.versions(remote.list("manifests"));
    lastListed = versions;
    return versions;
  }

  /**
   * Once a slot has been trimmed, a writer that stalled can fill it with a manifest that is no part
   * of history. So what was read counts only if, afterwards, the slot is still too new to trim.
   */
  @Override
  public Manifest read(long version) {
    String object = manifestObject(version);
    byte[] bytes = remote.read(Retrier.Purpose.READ, object, InputStream::readAllBytes);
    if (versions().stream().anyMatch(newer -> isTrimmed(version, newer))) {
      throw new BadFileException(
          remote.nameOf(object),
          Reason.MISSING,
          "was cleaned up while it was being read, because newer manifests exist");
    }
    return ManifestFormat.read(remote.nameOf(object), ByteBuffer.wrap(bytes), version);
  }

  @Override
  public boolean create(Manifest manifest) {
    String object = manifestObject(manifest.version());
    byte[] bytes = FileSink.toBytes(sink -> ManifestFormat.write(manifest, sink));
    return remote.create(object, bytes);
  }

  /** Keeps a few, so that a reader is rarely sent back for a newer one. */
  @Override
  public void trim(long newest) {
    for (long version : lastListed) {
      if (isTrimmed(version, newest)) {
        remote.delete(manifestObject(version));
      }
    }
  }

  @Override
  public boolean hasSegments() {
    return !segmentFiles().isEmpty();
  }

  /** Returns the file names of all segments in the location, committed or not. */
  public List<String> segmentFiles() {
    return remote.list("segments").stream()
        .filter(name -> name.endsWith(COMPRESSED) && SegmentRef.beganOf(name).isPresent())
        .map(name -> name.substring(0, name.length() - COMPRESSED.length()))
        .toList();
  }

  /** Removes a segment from the location. */
  public void deleteSegment(String fileName) {
    remote.delete(segmentObject(fileName));
  }

  @Override
  public void publish(OpenSegment segment) {
    upload(segment.ref(), segment.verifyAgain());
    segment.forgetVerified();
    repairable(segment);
  }

  /** Stores a segment's bytes. */
  public void upload(SegmentRef ref, ByteBuffer bytes) {
    transfer.upload(bytes, segmentObject(ref.fileName()));
  }

  @Override
  public OpenSegment open(SegmentRef ref) {
    try {
      return repairable(OpenSegment.open(cache, ref));
    } catch (BadFileException e) {
      if (e.reason() != Reason.MISSING) {
        LOG.warn("Fetching a cached segment again: {}", e.getMessage());
      }
    }
    transfer.download(segmentObject(ref.fileName()), ref, cached(ref));
    return repairable(OpenSegment.open(cache, ref));
  }

  /** Once replaced, a segment is never committed again, and its readers have their own copies. */
  @Override
  public void retire(List<SegmentRef> refs) {
    refs.forEach(ref -> deleteSegment(ref.fileName()));
  }

  @Override
  public @Nullable String trouble() {
    return retrier.trouble();
  }

  @Override
  public @Nullable String commitTrouble() {
    return retrier.commitTrouble();
  }

  @Override
  public void committed() {
    retrier.committed();
  }

  /** Has damage to the cached copy mended from the location, while the cache is this store's. */
  private OpenSegment repairable(OpenSegment segment) {
    SegmentRef ref = segment.ref();
    Runnable rewrite =
        () -> {
          if (!cache.isReleased()) {
            transfer.repair(segmentObject(ref.fileName()), ref, cached(ref));
          }
        };
    segment.file().file().repairWith(new Repair(rewrite));
    return segment;
  }

  private boolean isTrimmed(long version, long newest) {
    return version <= newest - keptManifests;
  }

  private Path cached(SegmentRef ref) {
    return cache.segments().resolve(ref.fileName());
  }

  private static String manifestObject(long version) {
    return "manifests/" + ManifestFormat.fileName(version);
  }

  private static String segmentObject(String fileName) {
    return "segments/" + fileName + COMPRESSED;
  }
}
