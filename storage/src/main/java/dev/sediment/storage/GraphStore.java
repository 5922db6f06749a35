package dev.sediment.storage;

import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.error.StoreLockedException;
import dev.sediment.storage.internal.commit.LocalRepository;
import dev.sediment.storage.internal.engine.Engine;
import dev.sediment.storage.internal.io.OsDisk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.model.IndexStats;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A property graph in a folder. All methods are thread-safe.
 *
 * <pre>{@code
 * try (GraphStore store = GraphStore.open(dir)) {
 *   store.write(WriteBatch.builder().upsert(host).upsert(runs).position("assets", 0, 42).build());
 *   try (Snapshot graph = store.snapshot()) {
 *     graph.outgoing("host:web-1").forEach(System.out::println);
 *   }
 * }
 * }</pre>
 *
 * <p>There is no write-ahead log. A write is visible at once and durable after the next flush,
 * together with its positions; after a crash, replay the source from {@link #positions}.
 *
 * <p>Once a background flush or compaction has failed, every method that writes throws a {@link
 * StoreException} with the cause. Reads go on. Close the store and open it again to recover. A
 * method that is interrupted while it waits throws {@link
 * java.util.concurrent.CancellationException} and leaves the thread's flag set.
 */
public interface GraphStore extends AutoCloseable {

  /** Opens or creates a store for writing, with {@link StoreOptions#DEFAULTS}. */
  static GraphStore open(Path directory) {
    return open(directory, StoreOptions.DEFAULTS);
  }

  /**
   * Opens or creates a store for writing.
   *
   * @param directory the store or, with a shared location, its disposable cache
   * @throws StoreLockedException if another writer holds the folder
   * @throws LocationUnreachableException if a request to the shared location fails for ten seconds,
   *     or is denied
   */
  static GraphStore open(Path directory, StoreOptions options) {
    return new EngineStore(directory, options, Engine.Role.WRITER);
  }

  /**
   * Reads a store that another process may be writing, and keeps up with its commits. It takes no
   * lock and changes no file there; an index that it has to build goes to a temporary folder.
   * Methods that write throw {@link UnsupportedOperationException}.
   */
  static GraphStore follow(Path directory) {
    return follow(directory, StoreOptions.DEFAULTS.withRefreshInterval(Duration.ofMillis(100)));
  }

  /**
   * Reads the store in {@link StoreOptions#sharedLocation}, and keeps up with its writers. It
   * changes nothing there. Without a location, this is {@link #follow(Path)} with options.
   *
   * @param cache a disposable folder that only this reader uses
   */
  static GraphStore follow(Path cache, StoreOptions options) {
    return new EngineStore(cache, options, Engine.Role.FOLLOWER);
  }

  /** Returns whether the folder holds a store of its own, as opposed to nothing or a cache. */
  static boolean exists(Path directory) {
    return !new LocalRepository(new StoreFolder(OsDisk.INSTANCE, directory)).versions().isEmpty();
  }

  /** Returns the graph as it is now. This takes no lock and copies nothing. Close it after use. */
  Snapshot snapshot();

  /**
   * Applies a batch, all at once. Waits while flushes are behind; see {@link #awaitCapacity}.
   *
   * @throws FencedException if an expected position does not hold, or a shared store had to drop
   *     its unflushed changes; nothing was applied
   */
  void write(WriteBatch batch);

  /** Waits until a write would not have to wait for a flush. Returns false on time-out. */
  boolean awaitCapacity(Duration timeout);

  /**
   * Makes all earlier writes durable.
   *
   * @throws FencedException if another writer's commit made this store drop some of them
   */
  void flush();

  /** As {@link #flush()}, but returns false on time-out. The flush goes on in the background. */
  boolean flush(Duration timeout);

  /** Flushes, then merges everything into one run that has no tombstones and no patches. */
  CompactionResult compact();

  /** Looks for other processes' commits now. This also happens in the background. */
  void refresh();

  /** Returns the positions of all that has been applied, in partition order. */
  Map<Partition, Position> positions();

  /** Returns the positions in the newest manifest: where a restart would resume. */
  Map<Partition, Position> durablePositions();

  /** Waits until the record at this offset has been applied. Returns false on time-out. */
  boolean awaitApplied(Partition partition, long offset, Duration timeout);

  /** Describes the layers and the background work, without reading rows. */
  StorageStats stats();

  /**
   * Builds the topology index now, and the column of each property that queries have read, and
   * waits for that. Without this call they are built in the background, and answers are the same.
   *
   * @return false on time-out, or if there is no index for the store as it is then; {@link
   *     #warnings} says why a build failed
   */
  default boolean awaitIndexes(Duration timeout) {
    return false;
  }

  /** Describes the topology index and the columns. */
  default IndexStats indexStats() {
    return IndexStats.NONE;
  }

  /**
   * Reports how far flushes and compactions are behind, and the free space on the store's disk. It
   * reads no rows, and also works after the store has been closed.
   *
   * @return empty only from an implementation that does not measure these
   */
  default Optional<Headroom> headroom() {
    return Optional.empty();
  }

  /**
   * Returns what an operator should know now. {@code commits_failing} stands from a failed write to
   * the shared location until the next commit succeeds. {@code patches_dropped} stands from the
   * first patch over {@link Limits#RECORD_BYTES} until the store is closed, and so does {@code
   * version_kind_changed} from the first {@link RowUpdate} whose version cannot be compared with
   * its row's last one. {@code indexes_unavailable} stands from a failed build of the topology
   * index or a column until the next index is built.
   */
  default List<Warning> warnings() {
    return List.of();
  }

  /** Returns the texts that batches have set with {@link WriteBatch.Builder#attribute}. */
  default Map<String, String> attributes() {
    return Map.of();
  }

  /** Returns the order that {@link WriteBatch.Builder#mappingOrder} last gave. */
  default List<String> mappingOrder() {
    return MappingOrder.of(attributes()).names();
  }

  /**
   * Calls a listener each time the store lets go of a MemTable, which is when {@link
   * Snapshot#retainedMemory} can grow. It runs on a thread of the store, so it must not wait for
   * the store.
   */
  default Subscription onMemTableRetired(Runnable listener) {
    return () -> {};
  }

  /** Returns the properties that have an equality index. */
  Set<String> indexedProperties();

  /** Returns whether this store only follows another's writes. */
  boolean readOnly();

  /** Returns why the store stopped writing or following, if it did. */
  Optional<StoreException> failure();

  /** Closes without a flush, and commits nothing after it returns. Unflushed writes are lost. */
  void abort();

  /**
   * Flushes, gives up any running compaction, and frees the lock and threads. Open snapshots stay
   * valid until they are closed. A shared location gets 30 seconds to take the flush.
   *
   * @throws StoreException if the flush failed; the store is closed all the same
   */
  @Override
  void close();
}
