package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.ManifestFormat;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A store in a {@link SharedLocation}, with the local folder as its cache. Indexes are not shared;
 * each machine derives its own.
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
  private static final int DOWNLOAD_ATTEMPTS = 3;

  private final SharedLocation location;
  private final StoreFolder cache;
  private final Retrier retrier;
  private final int keptManifests;
  private volatile List<Long> lastListed = List.of();

  /** Touches nothing yet. */
  public SharedRepository(
      SharedLocation location, StoreFolder cache, Retrier retrier, int keptManifests) {
    this.location = location;
    this.cache = cache;
    this.retrier = retrier;
    this.keptManifests = keptManifests;
  }

  /** Throws unless the location refuses a second create, on which every commit depends. */
  public void proveCreateIsExclusive() {
    String probe = "probes/" + UUID.randomUUID();
    retrier.call("write " + probe, () -> location.create(probe, new byte[] {1}));
    boolean overwritten =
        retrier.call("write " + probe, () -> location.create(probe, new byte[] {2}));
    delete(probe);
    if (overwritten) {
      throw new StoreException(
          name()
              + " cannot hold a shared store: it let one object be created twice, so two writers could"
              + " overwrite each other's commits. On S3 it must honour If-None-Match on PUT.");
    }
  }

  @Override
  public String name() {
    return location.uri().toString();
  }

  @Override
  public List<Long> versions() {
    List<Long> versions = ManifestFormat.versions(list("manifests"));
    lastListed = versions;
    return versions;
  }

  @Override
  public Manifest read(long version) {
    String object = manifestObject(version);
    byte[] bytes =
        retrier.call(
            "read " + object,
            () -> {
              try (InputStream in = openObject(object)) {
                return in.readAllBytes();
              }
            });
    return ManifestFormat.read(nameOf(object), ByteBuffer.wrap(bytes), version);
  }

  @Override
  public boolean create(Manifest manifest) {
    String object = manifestObject(manifest.version());
    byte[] bytes = FileSink.toBytes(sink -> ManifestFormat.write(manifest, sink));
    return retrier.call("write " + object, () -> location.create(object, bytes));
  }

  /** Keeps a few, so that a reader is rarely sent back for a newer one. */
  @Override
  public void trim(long newest) {
    for (long version : lastListed) {
      if (version <= newest - keptManifests) {
        delete(manifestObject(version));
      }
    }
  }

  @Override
  public boolean hasSegments() {
    return !segmentFiles().isEmpty();
  }

  /** Returns the file names of all segments in the location, committed or not. */
  public List<String> segmentFiles() {
    return list("segments").stream()
        .filter(name -> name.endsWith(COMPRESSED) && SegmentRef.beganOf(name).isPresent())
        .map(name -> name.substring(0, name.length() - COMPRESSED.length()))
        .toList();
  }

  /** Removes a segment from the location. */
  public void deleteSegment(String fileName) {
    delete(segmentObject(fileName));
  }

  @Override
  public void publish(SegmentRef ref) {
    try (Disk.Mapping segment = cache.map(cached(ref))) {
      upload(ref, segment.bytes());
    }
  }

  /** Stores a segment's bytes. */
  public void upload(SegmentRef ref, ByteBuffer bytes) {
    String object = segmentObject(ref.fileName());
    Path compressed = cache.temporary();
    try {
      cache.writeInPlace(compressed, sink -> Lz4.compress(List.of(bytes), sink));
      retrier.call(
          "write " + object,
          () -> {
            location.upload(object, compressed);
            return true;
          });
    } finally {
      cache.delete(compressed);
    }
  }

  @Override
  public OpenSegment open(SegmentRef ref) {
    try {
      return OpenSegment.open(cache, ref);
    } catch (BadFileException e) {
      if (e.reason() != Reason.MISSING) {
        LOG.warn("Fetching a cached segment again: {}", e.getMessage());
      }
    }
    for (int attempt = 1; ; attempt++) {
      try {
        return fetch(ref);
      } catch (BadFileException e) {
        if (e.reason() == Reason.MISSING || attempt == DOWNLOAD_ATTEMPTS) {
          throw e;
        }
        LOG.warn("Fetching a segment again: {}", e.getMessage());
      }
    }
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

  /** Downloads first and unpacks after, so that a broken connection is never taken for damage. */
  private OpenSegment fetch(SegmentRef ref) {
    String object = segmentObject(ref.fileName());
    Path compressed = cache.temporary();
    Path unpacked = cache.temporary();
    try {
      retrier.call("read " + object, () -> download(object, compressed));
      try (Disk.Mapping frame = cache.map(compressed)) {
        Lz4.Reader reader = new Lz4.Reader(nameOf(object), streamOf(frame.bytes()));
        cache.writeInPlace(unpacked, sink -> reader.copy(ref.bytes(), sink));
        reader.end();
      }
      try (Disk.Mapping arrived = cache.map(unpacked)) {
        ref.open(nameOf(object), arrived.bytes()).file().verifyAll();
      }
      cache.rename(unpacked, cached(ref));
      return OpenSegment.open(cache, ref);
    } finally {
      cache.delete(compressed);
      cache.delete(unpacked);
    }
  }

  private FileSink download(String object, Path target) throws IOException {
    cache.delete(target);
    try (InputStream in = openObject(object)) {
      return cache.writeInPlace(target, sink -> copy(in, sink));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void copy(InputStream in, FileSink sink) {
    byte[] chunk = new byte[64 << 10];
    try {
      for (int read; (read = in.read(chunk)) >= 0; ) {
        sink.bytes(ByteBuffer.wrap(chunk), 0, read);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream streamOf(ByteBuffer source) {
    ByteBuffer bytes = source.duplicate();
    return new InputStream() {
      @Override
      public int read() {
        return bytes.hasRemaining() ? bytes.get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] target, int offset, int length) {
        int count = Math.min(length, bytes.remaining());
        bytes.get(target, offset, count);
        return count == 0 && length > 0 ? -1 : count;
      }
    };
  }

  private InputStream openObject(String object) throws IOException {
    try {
      return location.read(object);
    } catch (NoSuchFileException e) {
      throw new BadFileException(nameOf(object), Reason.MISSING, "is missing");
    }
  }

  private List<String> list(String folder) {
    return retrier.call("list " + folder, () -> location.list(folder));
  }

  /** Tries once: what stays behind is found again by a later clean-up. */
  private void delete(String object) {
    try {
      location.delete(object);
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", nameOf(object), e.toString());
    }
  }

  private Path cached(SegmentRef ref) {
    return cache.segments().resolve(ref.fileName());
  }

  private String nameOf(String object) {
    return name().endsWith("/") ? name() + object : name() + "/" + object;
  }

  private static String manifestObject(long version) {
    return "manifests/" + ManifestFormat.fileName(version);
  }

  private static String segmentObject(String fileName) {
    return "segments/" + fileName + COMPRESSED;
  }
}
