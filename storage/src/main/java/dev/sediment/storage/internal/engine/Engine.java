package dev.sediment.storage.internal.engine;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.LocalRepository;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.commit.Retrier;
import dev.sediment.storage.internal.commit.SharedRepository;
import dev.sediment.storage.internal.compaction.CompactionPolicy;
import dev.sediment.storage.internal.indexer.Indexer;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import dev.sediment.storage.shared.SharedLocation;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates and connects the components of an open store. {@link Background} adds the threads that
 * drive them.
 */
public final class Engine {
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

  /** What the opener may do. */
  public enum Role {
    WRITER,
    FOLLOWER
  }

  final EngineSettings settings;
  final Role role;
  final Repository repository;
  final WriteBuffer buffer;
  final Head head;
  final RunLender lender;
  final Claims claims;
  final Flusher flusher;
  final Compactor compactor;
  private final StoreFolder folder;
  private final RunFactory factory;
  private final Indexer indexer;
  private final @Nullable Closeable lock;

  private Engine(
      StoreFolder folder,
      EngineSettings settings,
      Role role,
      Repository repository,
      @Nullable Closeable lock) {
    this.folder = folder;
    this.settings = settings;
    this.role = role;
    this.repository = repository;
    this.lock = lock;
    CommitLog log =
        role == Role.WRITER ? CommitLog.openOrCreate(repository) : CommitLog.open(repository);
    if (role == Role.WRITER) {
      // A crash may have left the newest manifest renamed but not durable. Nothing that only an
      // older one names may go before it is.
      folder.sync(folder.manifests());
      repository.trim(log.newest().version());
    }
    RunLoader loader =
        new RunLoader(
            log,
            repository,
            settings,
            lock != null ? RunLoader.Folder.OWNED : RunLoader.Folder.ANOTHERS);
    buffer = new WriteBuffer(settings, repository.name(), loader.load(List.of()));
    head = new Head(log, loader, buffer);
    lender = new RunLender(buffer, head, settings.location() != null);
    factory = new RunFactory(folder, repository, settings);
    claims = new Claims(head, settings.tuning().claimTimeout());
    flusher = new Flusher(buffer, head, lender, factory);
    compactor = new Compactor(lender, head, factory, repository, settings, claims, buffer);
    indexer =
        new Indexer(
            folder,
            lock != null,
            settings.indexPolicy(),
            () -> buffer.view().moment(),
            () -> buffer.acquire().moment());
  }

  /** Opens a store at its newest commit, and clears away what a crash left behind. */
  public static Engine open(StoreFolder folder, EngineSettings settings, Role role) {
    SharedLocation location = settings.location();
    Closeable lock =
        role == Role.WRITER || location != null ? folder.lock(settings.lockWait()) : null;
    Engine engine = null;
    try {
      if (location == null) {
        engine = new Engine(folder, settings, role, new LocalRepository(folder), lock);
        engine.tidy(folder);
      } else {
        Retrier retrier = new Retrier(location.uri(), settings.tuning().firstRetryPause());
        SharedRepository shared =
            new SharedRepository(location, folder, retrier, settings.tuning().keptManifests());
        requireCache(folder, shared);
        if (role == Role.WRITER) {
          shared.proveCreateIsExclusive();
        }
        engine = new Engine(folder, settings, role, shared, lock);
        engine.tidy(folder);
        retrier.neverGiveUp();
      }
      return engine;
    } catch (RuntimeException | Error e) {
      if (engine != null) {
        engine.buffer.close();
      }
      unlock(lock);
      throw e;
    }
  }

  /** Returns the state that readers and writers use. */
  public WriteBuffer buffer() {
    return buffer;
  }

  /** Returns what keeps the topology index and the columns. */
  public Indexer indexer() {
    return indexer;
  }

  /** Describes the layers and the work so far. */
  public StorageStats stats() {
    View view = buffer.view();
    Manifest manifest = view.runs().manifest();
    List<StorageStats.Run> runs = new ArrayList<>();
    int level = 0;
    for (Run run : manifest.runs()) {
      level += run.merged() ? 1 : 0;
      StorageStats.Layer size =
          new StorageStats.Layer(
              run.rows(SegmentType.NODES), run.rows(SegmentType.EDGES), run.bytes());
      runs.add(new StorageStats.Run(level, run.segments().size(), size));
    }
    return new StorageStats(
        manifest.version(),
        manifest.committedAt(),
        view.memTable(),
        view.frozen(),
        List.copyOf(runs),
        compactor.running(),
        flusher.activity(),
        compactor.activity(),
        factory.bytesWritten(),
        manifest.lastCompaction(),
        repository.trouble());
  }

  /** Reports how far the background work is behind, and the room on the disk. */
  public Headroom headroom() {
    File root = folder.root().toFile();
    return new Headroom(
        buffer.uncommittedAge(),
        settings.flushInterval(),
        CompactionPolicy.flushes(buffer.view().runs().manifest().runs()),
        CompactionPolicy.flushLimit(settings.compactionThreshold()),
        root.getUsableSpace(),
        root.getTotalSpace());
  }

  /** Returns what an operator should know now. */
  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    String trouble = repository.commitTrouble();
    if (trouble == null && !buffer.view().frozen().isEmpty()) {
      trouble = repository.trouble(); // A commit also waits for reads.
    }
    if (trouble != null) {
      warnings.add(new Warning(Repository.COMMITS_FAILING, trouble));
    }
    warnings.addAll(buffer.warnings());
    indexer.warning().ifPresent(warnings::add);
    return List.copyOf(warnings);
  }

  /** Frees the files and the lock. No thread may be working in it. */
  public void close() {
    indexer.close();
    buffer.close();

    unlock(lock);
  }

  boolean ownsFolder() {
    return lock != null;
  }

  private void tidy(StoreFolder folder) {
    Set<String> declared = settings.indexedProperties();
    if (role == Role.WRITER && declared != null) {
      head.commit(
          base ->
              declared.equals(base.indexedProperties())
                  ? null
                  : base.next().indexedProperties(declared),
          List.of());
    }
    if (ownsFolder()) {
      buffer.view().runs().removeStrays(folder, settings.indexedProperties(head.manifest()));
      indexer.removeOutdated();
    }
  }

  private static void requireCache(StoreFolder folder, Repository shared) {
    if (!new LocalRepository(folder).versions().isEmpty()) {
      throw new StoreException(
          folder.root()
              + " holds a store of its own, so it cannot be the local cache of "
              + shared.name()
              + ". To move that store there, run `sediment share`; then give the cache an empty folder.");
    }
  }

  private static void unlock(@Nullable Closeable lock) {
    try {
      if (lock != null) {
        lock.close();
      }
    } catch (IOException e) {
      LOG.warn("Cannot close the lock file: {}", e.toString());
    }
  }
}
