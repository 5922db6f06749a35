package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.run.RunSet;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.StorageStats;
import java.util.List;
import java.util.Map;

/**
 * The store at one moment. Publishing one is the only way in which readers see a change.
 *
 * @param graph the reader of its layers; usable while {@code runs} is held
 * @param runs the layers on disk, and their manifest
 * @param positions of all its layers
 * @param memTable the size of the MemTable
 * @param frozen the size of the one being flushed, if any
 */
public record View(
    GraphReader graph,
    RunSet runs,
    Map<Partition, Position> positions,
    StorageStats.Layer memTable,
    List<StorageStats.Layer> frozen) {}
