package dev.sediment.connect.internal.service;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.Subscription;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.model.IndexStats;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The store as its query server sees it. It delegates every call until it is {@linkplain #freeze
 * frozen} after a task's failure. It then answers from one last snapshot, which needs neither the
 * writer nor its lock.
 *
 * <p>Reopening the folder as a reader instead would lose the changes that a failed flush left in
 * memory, so clients would see an older graph than before. Closing this releases only the last
 * snapshot, never the store.
 */
final class ServedStore implements GraphStore {
  private record LastState(
      Snapshot graph, StorageStats stats, List<Warning> warnings, Map<String, String> attributes) {}

  private final GraphStore store;
  private final ReadWriteLock freezing = new ReentrantReadWriteLock();
  private volatile @Nullable LastState last;

  ServedStore(GraphStore store) {
    this.store = store;
  }

  /** Keeps the graph as it is now. The store may then be closed. */
  void freeze() {
    freezing.writeLock().lock();
    try {
      last = new LastState(store.snapshot(), store.stats(), store.warnings(), store.attributes());
    } finally {
      freezing.writeLock().unlock();
    }
  }

  @Override
  public Snapshot snapshot() {
    return read(store::snapshot, state -> borrow(state.graph()));
  }

  @Override
  public Map<Partition, Position> positions() {
    return read(store::positions, state -> state.graph().positions());
  }

  @Override
  public Map<Partition, Position> durablePositions() {
    return read(store::durablePositions, state -> state.graph().durablePositions());
  }

  @Override
  public Set<String> indexedProperties() {
    return read(store::indexedProperties, state -> state.graph().indexedProperties());
  }

  @Override
  public StorageStats stats() {
    return read(store::stats, LastState::stats);
  }

  @Override
  public List<Warning> warnings() {
    return read(store::warnings, LastState::warnings);
  }

  @Override
  public IndexStats indexStats() {
    return read(store::indexStats, state -> IndexStats.NONE);
  }

  /** Stays current once frozen, since a full disk is a likely cause of the failure. */
  @Override
  public Optional<Headroom> headroom() {
    return store.headroom();
  }

  @Override
  public boolean awaitIndexes(Duration timeout) {
    return last == null && store.awaitIndexes(timeout);
  }

  @Override
  public Map<String, String> attributes() {
    return read(store::attributes, LastState::attributes);
  }

  /** Once frozen, the server's hooks give the task's failure, which includes the store's. */
  @Override
  public Optional<StoreException> failure() {
    return read(store::failure, state -> Optional.empty());
  }

  @Override
  public boolean readOnly() {
    return last != null;
  }

  @Override
  public boolean awaitApplied(Partition partition, long offset, Duration timeout) {
    try {
      if (last == null) {
        return store.awaitApplied(partition, offset, timeout);
      }
    } catch (IllegalStateException closed) {
      if (last == null) {
        throw closed;
      }
    }
    Position position = positions().get(partition);
    return position != null && position.nextOffset() > offset;
  }

  @Override
  public Subscription onMemTableRetired(Runnable listener) {
    return store.onMemTableRetired(listener);
  }

  @Override
  public void write(WriteBatch batch) {
    writer().write(batch);
  }

  @Override
  public boolean awaitCapacity(Duration timeout) {
    return writer().awaitCapacity(timeout);
  }

  @Override
  public void flush() {
    writer().flush();
  }

  @Override
  public boolean flush(Duration timeout) {
    return writer().flush(timeout);
  }

  @Override
  public CompactionResult compact() {
    return writer().compact();
  }

  @Override
  public void refresh() {
    if (last == null) {
      store.refresh();
    }
  }

  @Override
  public void abort() {
    close();
  }

  @Override
  public void close() {
    LastState state = last;
    if (state != null) {
      state.graph().close();
    }
  }

  private GraphStore writer() {
    if (last != null) {
      throw new UnsupportedOperationException("The task has failed, and its store is closed");
    }
    return store;
  }

  /** The lock keeps a reader from seeing anything newer than the state that is being frozen. */
  private <T> T read(Supplier<T> live, Function<LastState, T> frozen) {
    freezing.readLock().lock();
    try {
      LastState state = last;
      return state == null ? live.get() : frozen.apply(state);
    } finally {
      freezing.readLock().unlock();
    }
  }

  /** Returns a view of the last snapshot that retains nothing of its own, and so frees nothing. */
  private static Snapshot borrow(Snapshot graph) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          try {
            return switch (method.getName()) {
              case "close" -> null;
              case "retainedMemory" -> List.of();
              case "equals" -> proxy == arguments[0];
              default -> method.invoke(graph, arguments);
            };
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Snapshot)
        Proxy.newProxyInstance(
            Snapshot.class.getClassLoader(), new Class<?>[] {Snapshot.class}, handler);
  }
}
