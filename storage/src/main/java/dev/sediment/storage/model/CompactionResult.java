package dev.sediment.storage.model;

import java.time.Duration;
import java.time.Instant;

/**
 * The result of one compaction. If there was nothing to merge, its counts are 0.
 *
 * @param manifestVersion the number of the commit that made it durable
 * @param finishedAt the time of that commit
 * @param segmentsMerged the number of segment files that it replaced
 * @param shardsCompacted the number of segment files that it wrote
 * @param nodesMerged the number of entity rows that it wrote
 * @param edgesMerged the number of relationship rows that it wrote
 * @param tombstonesRemoved the number of tombstones that it dropped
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
