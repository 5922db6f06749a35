package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.RetainedMemory;
import dev.sediment.storage.model.StorageStats;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The state of the store at one moment. Readers see a change only when a new view is published.
 *
 * @param graph the reader of its layers; usable while {@code runs} is held
 * @param runs the layers on disk, and their manifest
 * @param positions the positions after all its layers
 * @param attributes the attributes after all its layers
 * @param memTable the size of the active MemTable
 * @param frozen the size of the MemTable that is being flushed, if any
 * @param generations the generations whose MemTables it reads
 * @param sequence see {@link Moment}
 * @param epoch see {@link Moment}
 */
public record View(
    GraphReader graph,
    RunSet runs,
    Map<Partition, Position> positions,
    Map<String, String> attributes,
    StorageStats.Layer memTable,
    List<StorageStats.Layer> frozen,
    List<Generation> generations,
    long sequence,
    long epoch) {

  /** Returns it as the topology index sees it. */
  public Moment moment() {
    return new Moment(
        graph, runs, generations.stream().map(Generation::number).toList(), sequence, epoch);
  }

  /** Returns those of its MemTables that the store has let go. */
  public List<RetainedMemory> retainedMemory() {
    return generations.stream().map(Generation::retained).filter(Objects::nonNull).toList();
  }
}
