package dev.sediment.storage.model;

import java.time.Duration;
import java.time.Instant;

/**
 * What one compaction did.
 *
 * @param manifestVersion the manifest that committed it
 * @param finishedAt when
 * @param segmentsMerged segment files that it replaced
 * @param shardsCompacted segment files that it wrote, each one shard of nodes or of edges
 * @param nodesMerged node rows that it wrote
 * @param edgesMerged edge rows that it wrote
 * @param tombstonesRemoved tombstones that it read and did not write again
 * @param duration how long it took
 */
public record CompactionResult(
    long manifestVersion,
    Instant finishedAt,
    int segmentsMerged,
    int shardsCompacted,
    long nodesMerged,
    long edgesMerged,
    long tombstonesRemoved,
    Duration duration) {}
