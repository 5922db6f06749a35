package dev.sediment.storage.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.internal.write.ChangeWriter;
import dev.sediment.storage.internal.write.LowerLayers;
import dev.sediment.storage.internal.write.RowWriter;
import dev.sediment.storage.internal.write.WriteWarnings;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RowUpdate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The layers of a store: the generation that accepts writes, at most one frozen generation, and the
 * runs. Not thread-safe; the lock of {@link WriteBuffer} guards it.
 */
final class LayerStack implements LowerLayers {
  private final EngineSettings settings;
  private final WriteWarnings warnings = new WriteWarnings();
  private final LongAdder deadRowsRead = new LongAdder();
  private RunSet runs;
  private Generation active;
  private ChangeWriter writer;
  private RowWriter rowWriter;
  private MappingOrder order = MappingOrder.BY_NAME;
  private @Nullable Generation frozen;
  private long frozenPropertyBytes;
  private long sequence;
  private long epoch;
  // Of all layers together.
  private Map<Partition, Position> positions;
  private Map<String, String> attributes;

  LayerStack(EngineSettings settings, RunSet runs) {
    this.settings = settings;
    this.runs = runs;
    this.active = new Generation(1, indexedProperties());
    this.writer = new ChangeWriter(active.memTable(), this, warnings);
    this.rowWriter = new RowWriter(active.memTable(), this, warnings);
    this.positions = runs.manifest().positions();
    this.attributes = runs.manifest().attributes();
  }

  RunSet runs() {
    return runs;
  }

  WriteWarnings warnings() {
    return warnings;
  }

  LongAdder deadRowsRead() {
    return deadRowsRead;
  }

  Generation active() {
    return active;
  }

  @Nullable Generation frozen() {
    return frozen;
  }

  /** Returns the number of the newest generation that has had a write. */
  long lastWritten() {
    return active.isEmpty() ? active.number() - 1 : active.number();
  }

  /** Returns the number up to which all generations are committed or dropped. */
  long lastSettled() {
    return (frozen == null ? active : frozen).number() - 1;
  }

  boolean hasRoom() {
    return active.isEmpty()
        || active.memTable().size().bytes() + writer.heapBytes() < settings.flushBytes();
  }

  /**
   * Adds a batch to the active generation, and returns its stale rows. If this throws, part of the
   * batch may be in it.
   */
  List<RowUpdate> append(Batch batch) {
    active.advance(positions, batch);
    positions = Generation.edited(positions, batch.positions());
    attributes = Generation.edited(attributes, batch.attributes());
    writer.write(batch.changes());
    return rowWriter.write(batch.rows());
  }

  /** Sets the active generation aside for a flush. None may be frozen already. */
  void freeze() {
    frozen = active;
    frozenPropertyBytes = writer.propertyBytesBound();
    startGeneration();
  }

  /**
   * Puts newer runs in place of the old ones, which it returns.
   *
   * @param holdFrozen whether they hold the frozen generation, which then goes
   */
  RunSet replaceRuns(RunSet newer, boolean holdFrozen) {
    RunSet older = runs;
    runs = newer;
    if (!newer.manifest().runs().equals(older.manifest().runs()) || holdFrozen) {
      startEpoch();
    }
    if (holdFrozen) {
      requireNonNull(frozen).retire();
      frozen = null;
    }
    rebase();
    return older;
  }

  /** The fence: returns whether the unflushed changes start where the runs end. */
  boolean continuesRuns() {
    Map<Partition, Position> durable = runs.manifest().positions();
    return frozen == null
        ? active.continues(durable)
        : frozen.continues(durable) && active.continues(frozen.positionsAfter(durable));
  }

  void dropUnflushed() {
    if (frozen != null) {
      frozen.retire();
      frozen = null;
    }
    dropActive();
  }

  /** Drops the generation that takes writes, and keeps the frozen one. */
  void dropActive() {
    if (!active.isEmpty()) {
      active.retire();
    }
    startGeneration();
    startEpoch();
    rebase();
  }

  /** Returns the layers as they are now. Later changes do not show in it. */
  View view() {
    return new View(
        reader(),
        runs,
        positions,
        attributes,
        active.memTable().size(),
        frozen == null ? List.of() : List.of(frozen.memTable().size()),
        unflushed(),
        ++sequence,
        epoch);
  }

  @Override
  public List<Layer> layers() {
    return frozen == null ? runs.layers() : runs.under(frozen.memTable().layer());
  }

  @Override
  public long propertyBytesBound() {
    return runs.propertyBytesBound() + (frozen == null ? 0 : frozenPropertyBytes);
  }

  @Override
  public <T extends @Nullable Object> T read(Supplier<T> work) {
    return runs.readRepeatably(work);
  }

  @Override
  public boolean isShared() {
    return settings.location() != null;
  }

  @Override
  public boolean hasDetaches() {
    return frozen != null && frozen.memTable().hasDetaches();
  }

  /** Lays the unflushed positions and attributes over those of the runs. */
  private void rebase() {
    positions = runs.manifest().positions();
    attributes = runs.manifest().attributes();
    if (frozen != null) {
      positions = frozen.positionsAfter(positions);
      attributes = frozen.attributesAfter(attributes);
    }
    positions = active.positionsAfter(positions);
    attributes = active.attributesAfter(attributes);
  }

  /** Returns the generations that have had a write, newest first. */
  private List<Generation> unflushed() {
    List<Generation> generations = new ArrayList<>(2);
    if (!active.isEmpty()) {
      generations.add(active);
    }
    if (frozen != null) {
      generations.add(frozen);
    }
    return generations;
  }

  private GraphReader reader() {
    List<Layer> layers = new ArrayList<>();
    if (!active.isEmpty()) {
      layers.add(active.memTable().layer());
    }
    layers.addAll(layers());
    MappingOrder newOrder = order.update(attributes);
    if (!newOrder.encoded().equals(order.encoded())) {
      startEpoch();
    }
    order = newOrder;
    return new GraphReader(layers, indexedProperties(), order, deadRowsRead);
  }

  /** Makes the next view the first of an epoch. */
  private void startEpoch() {
    epoch = sequence + 1;
  }

  private void startGeneration() {
    active = new Generation(active.number() + 1, indexedProperties());
    writer = new ChangeWriter(active.memTable(), this, warnings);
    rowWriter = new RowWriter(active.memTable(), this, warnings);
  }

  private Set<String> indexedProperties() {
    return settings.indexedProperties(runs.manifest());
  }
}
