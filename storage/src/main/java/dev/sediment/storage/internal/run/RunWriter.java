package dev.sediment.storage.internal.run;

import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.segment.SegmentWriter;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes the segments of a new run, and their indexes, into the folder. Closing it deletes them,
 * unless a commit has called {@link OpenSegment#keep}.
 */
public final class RunWriter implements AutoCloseable {
  private static final SecureRandom IDS = new SecureRandom();

  private final StoreFolder folder;
  private final long began;
  private final List<IndexSubject> subjects;
  private final List<OpenSegment> segments = new ArrayList<>();
  private final Map<Path, Disk.MappedFile> spilled = new HashMap<>();
  private long bytesWritten;

  /** Starts a run at a manifest version. */
  public RunWriter(StoreFolder folder, long began, List<IndexSubject> subjects) {
    this.folder = folder;
    this.began = began;
    this.subjects = subjects;
  }

  /** Writes one shard, which must have rows. */
  public void add(SegmentWriter<?> shard) {
    long id = IDS.nextLong();
    Path path = folder.segments().resolve(SegmentRef.fileName(shard.type(), began, id));
    FileSink written = folder.write(path, shard::writeTo);
    SegmentRef ref =
        new SegmentRef(
            shard.type(),
            began,
            id,
            Math.toIntExact(written.position()),
            written.fingerprint(),
            shard.rows(),
            shard.high(0),
            shard.high(shard.rows() - 1));
    OpenSegment segment = OpenSegment.open(folder, ref);
    segment.discard();
    segments.add(segment);
    bytesWritten += ref.bytes();
  }

  /** Keeps a text in a temporary file, mapped until this is closed. */
  public Text spill(Consumer<FileSink> content) {
    Path path = folder.temporary();
    folder.write(path, content);
    Disk.MappedFile mapping = folder.map(path);
    spilled.put(path, mapping);
    return new Text(mapping.bytes(), 0, mapping.bytes().limit());
  }

  /** Indexes the shards, now that their writers' heap is free, and makes all names durable. */
  public void finish() {
    if (segments.isEmpty()) {
      return;
    }
    for (int shard = 0; shard < segments.size(); shard++) {
      bytesWritten += segments.get(shard).buildIndexes(subjects, shard);
    }
    folder.sync(folder.segments());
    folder.sync(folder.indexes());
  }

  /** Returns the shards. */
  public List<OpenSegment> segments() {
    return segments;
  }

  /** Returns their entries for a manifest. */
  public List<SegmentRef> refs() {
    return segments.stream().map(OpenSegment::ref).toList();
  }

  /** Returns the size of the segments and indexes. */
  public long bytesWritten() {
    return bytesWritten;
  }

  @Override
  public void close() {
    segments.forEach(OpenSegment::release);
    spilled.values().forEach(Disk.MappedFile::close);
    spilled.keySet().forEach(folder::delete);
  }
}
