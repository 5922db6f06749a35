package dev.sediment.storage.internal.run;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.io.RefCount;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.segment.PartColumn;
import dev.sediment.storage.internal.segment.SegmentType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The open segments of one manifest. A snapshot keeps all of them mapped with a single reference
 * count.
 */
public final class RunSet {
  private final Manifest manifest;
  private final Map<SegmentRef, OpenSegment> segments = new LinkedHashMap<>();
  private final List<Layer> layers;
  private final long propertyBytesBound;
  private final RefCount holders =
      new RefCount(() -> segments.values().forEach(OpenSegment::release));

  /** Takes its own hold on each segment of the manifest. The caller is its first holder. */
  public RunSet(Manifest manifest, Map<SegmentRef, OpenSegment> open) {
    this.manifest = manifest;
    manifest.segments().forEach(ref -> segments.put(ref, requireNonNull(open.get(ref)).retain()));
    layers = manifest.runs().stream().map(this::layer).toList();
    propertyBytesBound = manifest.runs().stream().mapToLong(this::maxStringBytes).sum();
  }

  /** Returns the manifest. */
  public Manifest manifest() {
    return manifest;
  }

  /** Returns one layer for each run, newest first. */
  public List<Layer> layers() {
    return layers;
  }

  /** Returns a MemTable's layer, followed by the runs'. */
  public List<Layer> under(Layer memTable) {
    List<Layer> all = new ArrayList<>(layers);
    all.add(0, memTable);
    return all;
  }

  /** Returns a size that no record's versions exceed together, in bytes of properties. */
  public long propertyBytesBound() {
    return propertyBytesBound;
  }

  /**
   * Runs work that reads the mapped files. If a page of one cannot be read, this throws a {@link
   * BadFileException} in place of whatever came of that; see {@link MemoryFaults}.
   */
  public <T extends @Nullable Object> T read(Supplier<T> work) {
    try {
      try {
        return work.get();
      } finally {
        MemoryFaults.raise();
      }
    } catch (InternalError fault) {
      throw explain(fault);
    } catch (BadFileException damage) {
      // It may have come after the block was verified. The next read then finds it, and mends it.
      segments().stream()
          .filter(segment -> segment.file().file().name().equals(damage.file()))
          .forEach(OpenSegment::forgetVerified);
      throw damage;
    }
  }

  /**
   * As {@link #read}, for work that can be repeated. Finding damage drops an index or mends a
   * cache, so it tries once more.
   */
  public <T extends @Nullable Object> T readRepeatably(Supplier<T> work) {
    try {
      return read(work);
    } catch (BadFileException perhapsMended) {
      return read(work);
    }
  }

  /** Returns all segments. */
  public Collection<OpenSegment> segments() {
    return segments.values();
  }

  /** Returns a segment of the manifest. */
  public OpenSegment segment(SegmentRef ref) {
    return requireNonNull(segments.get(ref));
  }

  /**
   * Writes the indexes that are missing or damaged, and returns their size. During a backlog a
   * flush is soon merged away, so its segments get them only once a query has missed one.
   */
  public long buildIndexes(StoreFolder folder, List<IndexSubject> subjects, boolean backlog) {
    long bytes = 0;
    for (Run run : manifest.runs()) {
      for (int shard = 0; shard < run.segments().size(); shard++) {
        OpenSegment segment = segment(run.segments().get(shard));
        if (!backlog || run.merged() || segment.wasIndexMissed()) {
          bytes += segment.buildIndexes(subjects, shard);
        }
      }
    }
    if (bytes > 0) {
      folder.sync(folder.indexes());
    }
    return bytes;
  }

  /** Removes the segments and indexes that a crash or a changed setting left in the folder. */
  public void removeStrays(StoreFolder folder, Set<String> indexedProperties) {
    Set<String> wanted = new HashSet<>();
    for (OpenSegment segment : segments()) {
      wanted.add(segment.ref().fileName());
      for (IndexSubject subject : IndexSubject.all(indexedProperties)) {
        wanted.add(segment.indexPath(subject).getFileName().toString());
      }
    }
    Predicate<String> stray =
        name -> SegmentRef.beganOf(name).isPresent() && !wanted.contains(name);
    folder.deleteIf(folder.segments(), stray);
    folder.deleteIf(folder.indexes(), stray);
  }

  /** Adds a holder, unless the last has already let go. */
  public boolean tryRetain() {
    return holders.tryRetain();
  }

  /** Removes a holder. */
  public void release() {
    holders.release();
  }

  /**
   * Blames a fault on a file that has lost its end. If none has, a page has failed, or another
   * thread has dealt with the file. The next read verifies all that it touches, and so finds a bad
   * page.
   */
  private BadFileException explain(InternalError fault) {
    segments().forEach(OpenSegment::forgetVerified);
    List<BadFileException> faults =
        segments().stream().flatMap(segment -> segment.findCutShort().stream()).toList();
    if (!faults.isEmpty()) {
      return faults.get(0);
    }
    BadFileException unknown =
        new BadFileException(
            "a mapped file of the store", BadFileException.Reason.TRUNCATED, "could not be read");
    unknown.initCause(fault);
    return unknown;
  }

  private long maxStringBytes(Run run) {
    return run.segments().stream()
        .filter(ref -> ref.type() != SegmentType.LEDGER)
        .mapToLong(ref -> segment(ref).file().maxStringBytes())
        .max()
        .orElse(0);
  }

  private Layer layer(Run run) {
    Layer direct = graphLayer(run, parts -> parts == null || parts.anyDirect());
    Layer ledger =
        Layer.of(shards(run, SegmentType.LEDGER, NodeTable.class, parts -> true), List.of());
    return direct.with(graphLayer(run, parts -> parts != null), ledger);
  }

  private Layer graphLayer(Run run, Predicate<@Nullable PartColumn> wanted) {
    return Layer.of(
        shards(run, SegmentType.NODES, NodeTable.class, wanted),
        shards(run, SegmentType.EDGES, EdgeTable.class, wanted));
  }

  private <T> List<Layer.Shard<T>> shards(
      Run run, SegmentType type, Class<T> table, Predicate<@Nullable PartColumn> wanted) {
    return run.segments().stream()
        .filter(ref -> ref.type() == type && wanted.test(segment(ref).file().parts()))
        .map(
            ref ->
                new Layer.Shard<>(
                    table.cast(segment(ref).table()), ref.firstHigh(), ref.lastHigh()))
        .toList();
  }
}
