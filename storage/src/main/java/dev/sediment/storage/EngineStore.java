package dev.sediment.storage;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.engine.Background;
import dev.sediment.storage.internal.engine.BatchAbandoned;
import dev.sediment.storage.internal.engine.Engine;
import dev.sediment.storage.internal.engine.EngineSettings;
import dev.sediment.storage.internal.engine.WriteBuffer;
import dev.sediment.storage.internal.io.OsDisk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.model.IndexStats;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.model.Warning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** A {@link GraphStore} on an {@link Engine} and its threads. */
final class EngineStore implements GraphStore {
  private static final Duration SHARED_CLOSE_PATIENCE = Duration.ofSeconds(30);

  private final EngineSettings settings;
  private final Engine.Role role;
  private final Engine engine;
  private final WriteBuffer buffer;
  private final Background background;
  private final AtomicBoolean closing = new AtomicBoolean();
  private boolean closed;

  EngineStore(StoreFolder folder, EngineSettings settings, Engine.Role role) {
    this.settings = settings;
    this.role = role;
    engine = Engine.open(folder, settings, role);
    buffer = engine.buffer();
    background = new Background(engine);
  }

  EngineStore(Path directory, StoreOptions options, Engine.Role role) {
    this(
        new StoreFolder(OsDisk.INSTANCE, directory),
        options.toSettings(EngineSettings.Tuning.STANDARD),
        role);
  }

  @Override
  public Snapshot snapshot() {
    return new ViewSnapshot(buffer.acquire(), engine.indexer());
  }

  @Override
  public void write(WriteBatch batch) {
    List<RowUpdate> stale;
    try {
      stale = writable().write(batch.content());
    } catch (BatchAbandoned e) {
      throw background.explain(e);
    }
    stale.forEach(batch.staleListener());
  }

  @Override
  public boolean awaitCapacity(Duration timeout) {
    return writable().awaitCapacity(nanos(timeout));
  }

  @Override
  public void flush() {
    writable().flush(Long.MAX_VALUE);
  }

  @Override
  public boolean flush(Duration timeout) {
    return writable().flush(nanos(timeout));
  }

  @Override
  public CompactionResult compact() {
    flush();
    return background.compact();
  }

  @Override
  public void refresh() {
    background.refresh();
  }

  @Override
  public Map<Partition, Position> positions() {
    return buffer.view().positions();
  }

  @Override
  public Map<Partition, Position> durablePositions() {
    return buffer.view().runs().manifest().positions();
  }

  @Override
  public boolean awaitApplied(Partition partition, long offset, Duration timeout) {
    return buffer.awaitApplied(partition, offset, nanos(timeout));
  }

  @Override
  public StorageStats stats() {
    return engine.stats();
  }

  @Override
  public boolean awaitIndexes(Duration timeout) {
    return engine.indexer().await(nanos(timeout));
  }

  @Override
  public IndexStats indexStats() {
    return engine.indexer().stats();
  }

  @Override
  public Optional<Headroom> headroom() {
    return Optional.of(engine.headroom());
  }

  @Override
  public List<Warning> warnings() {
    return engine.warnings();
  }

  @Override
  public Map<String, String> attributes() {
    return buffer.view().attributes();
  }

  @Override
  public Subscription onMemTableRetired(Runnable listener) {
    return buffer.retirements().subscribe(listener)::run;
  }

  @Override
  public Set<String> indexedProperties() {
    return buffer.view().graph().indexedProperties();
  }

  @Override
  public boolean readOnly() {
    return role == Engine.Role.FOLLOWER;
  }

  @Override
  public Optional<StoreException> failure() {
    return Optional.ofNullable(background.failure());
  }

  @Override
  public synchronized void abort() {
    closing.set(true);
    if (!closed) {
      closed = true;
      background.stop();
      engine.close();
    }
  }

  @Override
  public void close() {
    if (closing.getAndSet(true)) {
      return;
    }
    // A thread that closes because it was interrupted still wants its writes kept.
    boolean interrupted = Thread.interrupted();
    try {
      long patience = settings.location() == null ? Long.MAX_VALUE : nanos(SHARED_CLOSE_PATIENCE);
      if (!readOnly() && !background.finalFlush(patience)) {
        String cause = Objects.requireNonNullElse(stats().sharedLocationError(), "it timed out");
        throw new StoreException(
            "The store was closed before its last flush had finished, so the latest writes may be lost: "
                + cause);
      }
    } finally {
      abort();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private WriteBuffer writable() {
    if (readOnly()) {
      throw new UnsupportedOperationException(
          "This store is read-only, because it was opened with GraphStore.follow");
    }
    return buffer;
  }

  /** Saturates, where {@link Duration#toNanos} would throw. */
  private static long nanos(Duration duration) {
    return TimeUnit.NANOSECONDS.convert(duration);
  }
}
