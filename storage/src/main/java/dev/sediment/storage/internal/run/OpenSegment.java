package dev.sediment.storage.internal.run;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.index.IndexFile;
import dev.sediment.storage.internal.index.IndexSubject;
import dev.sediment.storage.internal.index.IndexWriter;
import dev.sediment.storage.internal.index.IndexedNodes;
import dev.sediment.storage.internal.io.CheckedFile;
import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.io.RefCount;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.io.UnusableIndex;
import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.segment.EdgeSegment;
import dev.sediment.storage.internal.segment.SegmentFile;
import dev.sediment.storage.internal.segment.SegmentType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A mapped segment and its equality indexes, with a reference count. The last release unmaps the
 * files, and deletes them if they were discarded.
 */
public final class OpenSegment {
  private static final Logger LOG = LoggerFactory.getLogger(OpenSegment.class);

  private final StoreFolder folder;
  private final SegmentRef ref;
  private final SegmentFile file;
  private final Table table;
  // A damaged index stays mapped beside its replacement, as a reader may still be in it.
  private final Queue<Disk.MappedFile> mappings = new ConcurrentLinkedQueue<>();
  private final RefCount holders = new RefCount(this::free);
  private volatile boolean unwanted;

  private OpenSegment(StoreFolder folder, SegmentRef ref, Path path, Disk.MappedFile mapping) {
    this.folder = folder;
    this.ref = ref;
    file = ref.open(path.toString(), mapping.bytes());
    table = ref.type() == SegmentType.EDGES ? new EdgeSegment(file) : new IndexedNodes(file);
    mappings.add(mapping);
  }

  /** Opens a segment, without indexes. The caller is its first holder. */
  public static OpenSegment open(StoreFolder folder, SegmentRef ref) {
    Path path = folder.segments().resolve(ref.fileName());
    Disk.MappedFile mapping = folder.map(path);
    try {
      return new OpenSegment(folder, ref, path, mapping);
    } catch (RuntimeException e) {
      mapping.close();
      throw e;
    }
  }

  /** Returns its entry in the manifest. */
  public SegmentRef ref() {
    return ref;
  }

  /** Returns its file. */
  public SegmentFile file() {
    return file;
  }

  /** Returns its rows. */
  public Table table() {
    return table;
  }

  /** Adds a holder. */
  public OpenSegment retain() {
    holders.retain();
    return this;
  }

  /** Removes a holder. */
  public void release() {
    holders.release();
  }

  /**
   * Has its files deleted after the last release or, if the store closes first, at its next start.
   */
  public void discard() {
    unwanted = true;
  }

  /** Undoes {@link #discard}. */
  public void keep() {
    unwanted = false;
  }

  /** Verifies every block, whether or not it was verified before, and returns the whole file. */
  public ByteBuffer verifyAgain() {
    file.file().forgetVerified();
    return file.file().verifyAll();
  }

  /** Has each block of the segment and of its indexes verified again on its next use. */
  public void forgetVerified() {
    file.file().forgetVerified();
    checkIndexes(CheckedFile::forgetVerified);
  }

  /** Reads every index through, and drops those that are damaged. */
  public void verifyIndexes() {
    checkIndexes(CheckedFile::verifyAll);
  }

  /**
   * Reports the files that have lost their end. Such an index is dropped, and a cache is mended.
   */
  List<BadFileException> findCutShort() {
    List<BadFileException> faults = new ArrayList<>(checkIndexes(CheckedFile::reportIfCutShort));
    try {
      file.file().reportIfCutShort();
    } catch (BadFileException e) {
      faults.add(0, e);
    }
    return faults;
  }

  private List<BadFileException> checkIndexes(Consumer<CheckedFile> check) {
    return table instanceof IndexedNodes nodes ? nodes.checkIndexes(check) : List.of();
  }

  /** Returns where one of its indexes belongs. */
  public Path indexPath(IndexSubject subject) {
    return folder.indexes().resolve(stem() + subject.fileSuffix());
  }

  /** Starts to use those of these indexes that are on disk and look sound. */
  public void openIndexes(List<IndexSubject> subjects) {
    for (IndexSubject subject : missing(subjects)) {
      try {
        openIndex(subject);
      } catch (StoreException e) {
        UnusableIndex.report(e);
      }
    }
  }

  /** Returns whether a query has had to scan it for the lack of an index. */
  boolean wasIndexMissed() {
    return table instanceof IndexedNodes nodes && nodes.wasIndexMissed();
  }

  /** Writes those of these indexes that it lacks, and returns their size. */
  long buildIndexes(List<IndexSubject> subjects, int shard) {
    List<IndexSubject> missing = missing(subjects);
    if (!missing.isEmpty()) {
      forgetVerified(); // An index gives what it reads new checksums.
    }
    long bytes = 0;
    for (IndexSubject subject : missing) {
      bytes +=
          folder.write(indexPath(subject), sink -> writeIndex(subject, shard, sink)).position();
      openIndex(subject);
    }
    if (bytes > 0) {
      forgetVerified(); // It may be long until the first query.
    }
    return bytes;
  }

  /** Writes one index to any sink. The same segment always gives the same bytes. */
  public void writeIndex(IndexSubject subject, int shard, FileSink sink) {
    IndexWriter writer = new IndexWriter((NodeTable) table, ref.id(), shard, sink);
    Attribute attribute = subject.attribute();
    if (attribute == null) {
      writer.writeGlobal();
    } else {
      writer.writeKeyed(attribute);
    }
    MemoryFaults.raise();
    writer.sealAs(origin(subject));
  }

  private List<IndexSubject> missing(List<IndexSubject> subjects) {
    return table instanceof IndexedNodes nodes
        ? subjects.stream()
            .filter(
                subject -> ref.type() == SegmentType.NODES || subject.equals(IndexSubject.GLOBAL))
            .filter(subject -> !nodes.has(subject))
            .toList()
        : List.of();
  }

  private void openIndex(IndexSubject subject) {
    Path path = indexPath(subject);
    Disk.MappedFile mapping = folder.map(path);
    try {
      IndexFile index = new IndexFile(path.toString(), mapping.bytes());
      if (!origin(subject).equals(index.origin())) {
        throw index
            .file()
            .error(
                Reason.INCONSISTENT, "is not the expected index of the segment " + ref.fileName());
      }
      ((IndexedNodes) table).attach(subject, index);
      mappings.add(mapping);
    } catch (RuntimeException e) {
      mapping.close();
      throw e;
    }
  }

  private IndexFile.Origin origin(IndexSubject subject) {
    return new IndexFile.Origin(ref.id(), ref.fingerprint(), subject.toString());
  }

  private String stem() {
    return SegmentRef.stem(ref.began(), ref.id());
  }

  private void free() {
    mappings.forEach(Disk.MappedFile::close);
    if (unwanted && !folder.isReleased()) {
      folder.delete(folder.segments().resolve(ref.fileName()));
      try {
        String stem = stem();
        folder.deleteIf(folder.indexes(), name -> name.startsWith(stem));
      } catch (StoreException e) {
        LOG.warn("Cannot remove the indexes of {}: {}", ref.fileName(), e.getMessage());
      }
    }
  }
}
