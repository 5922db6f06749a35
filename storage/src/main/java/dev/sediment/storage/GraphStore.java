package dev.sediment.storage;

import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.error.LocationUnreachableException;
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
 * A property graph that is stored in a folder. All methods are thread-safe. The caller closes the
 * store.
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
 * <p>There is no write-ahead log. Writes collect on the heap, in the <em>MemTable</em>. They are
 * visible at once, but durable only after the next <em>flush</em>, which writes them to disk as a
 * sorted <em>run</em> and commits them atomically with their {@linkplain Position positions}. After
 * a crash, replay your source from {@link #positions}. Flushes, and the <em>compactions</em> that
 * merge runs, happen in the background.
 *
 * <p>Once a flush or compaction has failed, every method that writes throws a {@link
 * StoreException} with the cause, while reads continue. Close the store and open it again to
 * recover.
 *
 * <p>A method that is interrupted while it waits throws {@link
 * java.util.concurrent.CancellationException} and leaves the thread's interrupt flag set. On a
 * closed store, {@link #snapshot} and the methods that write throw {@link IllegalStateException}.
 */
public interface GraphStore extends AutoCloseable {

  /** Opens or creates a store for writing, with {@link StoreOptions#DEFAULTS}. */
  static GraphStore open(Path directory) {
    return open(directory, StoreOptions.DEFAULTS);
  }

  /**
   * Opens a store for writing, and creates it if there is none.
   *
   * @param directory the store's folder or, with a shared location, a local cache that may be
   *     deleted while the store is closed
   * @throws StoreLockedException if another writer has the folder open
   * @throws LocationUnreachableException if a request to the shared location keeps failing for ten
   *     seconds, or access is denied
   * @throws StoreException if the store's files cannot be read or written
   */
  static GraphStore open(Path directory, StoreOptions options) {
    return new EngineStore(directory, options, Engine.Role.WRITER);
  }

  /**
   * Opens a store read-only, while another process may be writing it, and checks for new commits
   * every 100 ms. A follower takes no lock and changes no file in the folder; it builds any missing
   * topology index in a temporary folder. Methods that write throw {@link
   * UnsupportedOperationException}.
   *
   * @throws StoreException if there is no store in the folder, or it cannot be read
   */
  static GraphStore follow(Path directory) {
    return follow(directory, StoreOptions.DEFAULTS.withRefreshInterval(Duration.ofMillis(100)));
  }

  /**
   * Opens the store in the location given to {@link StoreOptions#withSharedLocation} read-only, and
   * checks for new commits at the options' refresh interval. It changes nothing in the location. If
   * the options have no shared location, this follows the store in the folder, as {@link
   * #follow(Path)} does.
   *
   * @param cache a local folder for copies of the store's files, which no other store may use at
   *     the same time
   * @throws StoreException if there is no store, or it cannot be read
   */
  static GraphStore follow(Path cache, StoreOptions options) {
    return new EngineStore(cache, options, Engine.Role.FOLLOWER);
  }

  /**
   * Returns whether the folder contains a local store. The cache of a shared store does not count.
   */
  static boolean exists(Path directory) {
    return !new LocalRepository(new StoreFolder(OsDisk.INSTANCE, directory)).versions().isEmpty();
  }

  /**
   * Returns an unchanging view of the graph as it is now. This takes no lock and copies nothing.
   * The caller must close the snapshot.
   */
  Snapshot snapshot();

  /**
   * Applies a batch atomically. It is visible to new snapshots when this returns, and durable after
   * the next flush. This blocks while the MemTable is full and the previous one is still being
   * flushed; see {@link #awaitCapacity}.
   *
   * @throws FencedException if a partition is not at the position given to {@link
   *     WriteBatch.Builder#expect}, or if a shared store had to drop its unflushed changes. No part
   *     of the batch was applied.
   */
  void write(WriteBatch batch);

  /**
   * Waits until the MemTable has room, so that {@link #write} would not block. Returns false on
   * timeout.
   */
  boolean awaitCapacity(Duration timeout);

  /**
   * Makes all earlier writes durable, and waits until they are.
   *
   * @throws FencedException if this store has dropped unflushed changes since the last call, as it
   *     does when another writer of a shared store commits the same partition first
   */
  void flush();

  /**
   * Like {@link #flush()}, but returns false on timeout. The flush then continues in the
   * background.
   */
  boolean flush(Duration timeout);

  /**
   * Flushes, merges all runs into one that has no tombstones and no patches, and waits for that. It
   * needs free disk space for a second copy of the live data.
   */
  CompactionResult compact();

  /**
   * Reads the commits of other processes now, without waiting for the next background check. For
   * the writer of a local store, this does nothing.
   *
   * @throws StoreException if the commits cannot be read, or the shared location is unreachable for
   *     ten seconds
   */
  void refresh();

  /**
   * Returns the position of each partition after all writes so far, flushed or not, sorted by
   * partition.
   */
  Map<Partition, Position> positions();

  /**
   * Returns the positions of the latest commit, from which the store would resume after a crash.
   */
  Map<Partition, Position> durablePositions();

  /**
   * Waits until the partition's position is past this offset, which means that the record at the
   * offset is visible. Returns false on timeout.
   */
  boolean awaitApplied(Partition partition, long offset, Duration timeout);

  /**
   * Returns the sizes of the MemTables and runs, and totals of the background work. It reads no
   * data, and so is cheap.
   */
  StorageStats stats();

  /**
   * Builds the topology index now, and a column for each property that queries have read, and waits
   * until they are ready. These indexes speed up traversals and filters, and change no result.
   * Without this call, the store builds them in the background once queries need them.
   *
   * @return true if the topology index is ready. False on timeout, if the index budget is 0, or if
   *     the build failed; {@link #warnings} then says why.
   */
  default boolean awaitIndexes(Duration timeout) {
    return false;
  }

  /** Returns the state and the sizes of the topology index and the columns. */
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
   * Returns the current warnings. Their codes are:
   *
   * <ul>
   *   <li>{@code commits_failing}: a write to the shared location has failed. It lasts until the
   *       next commit succeeds.
   *   <li>{@code patches_dropped}: a patch was dropped because the properties would have exceeded
   *       {@link Limits#RECORD_BYTES}. It lasts until the store is closed.
   *   <li>{@code version_kind_changed}: the version of a {@link RowUpdate} could not be compared
   *       with its row's previous version. It lasts until the store is closed.
   *   <li>{@code indexes_unavailable}: the topology index or a column could not be built. It lasts
   *       until the next topology index is ready.
   * </ul>
   */
  default List<Warning> warnings() {
    return List.of();
  }

  /**
   * Returns the attributes that batches have set with {@link WriteBatch.Builder#attribute}, flushed
   * or not.
   */
  default Map<String, String> attributes() {
    return Map.of();
  }

  /**
   * Returns the order that was last set with {@link WriteBatch.Builder#mappingOrder}, or an empty
   * list.
   */
  default List<String> mappingOrder() {
    return MappingOrder.of(attributes()).names();
  }

  /**
   * Registers a listener that is called each time the store stops using a MemTable, normally
   * because it has been flushed. That is when {@link Snapshot#retainedMemory} can grow. The
   * listener runs on one of the store's threads, so it must not wait for the store. Close the
   * result to remove the listener.
   */
  default Subscription onMemTableRetired(Runnable listener) {
    return () -> {};
  }

  /** Returns the names of the entity properties that have an equality index. */
  Set<String> indexedProperties();

  /** Returns whether this store was opened with {@link #follow(Path) follow}. */
  boolean readOnly();

  /**
   * Returns the failure that has stopped this store's writes or, for a follower, the reason why it
   * cannot read new commits at the moment. It is empty while the store is healthy.
   */
  Optional<StoreException> failure();

  /**
   * Closes the store without flushing, so unflushed writes are lost. Nothing is committed after
   * this returns.
   */
  void abort();

  /**
   * Flushes, cancels any running compaction, stops the store's threads and releases the folder's
   * lock. Open snapshots stay usable until they are closed. With a shared location, this waits at
   * most 30 seconds for the flush. Closing a closed store does nothing.
   *
   * @throws StoreException if the flush failed or timed out; the store is closed nevertheless
   */
  @Override
  void close();
}
