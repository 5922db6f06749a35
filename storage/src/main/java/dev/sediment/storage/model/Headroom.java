package dev.sediment.storage.model;

import java.time.Duration;

/**
 * How far a store's background work is behind, and how much disk it has left.
 *
 * @param uncommittedAge how long the oldest change that is not yet durable has waited, or zero
 * @param flushInterval the age of a change at which its flush starts
 * @param uncompactedFlushes the flushes that no compaction has merged yet
 * @param uncompactedFlushLimit the number of those at which the next flush waits for a compaction
 * @param diskFreeBytes what this process may still write to the file system of the store's folder
 * @param diskSizeBytes the size of that file system, or 0 if the operating system does not report
 *     it
 */
public record Headroom(
    Duration uncommittedAge,
    Duration flushInterval,
    int uncompactedFlushes,
    long uncompactedFlushLimit,
    long diskFreeBytes,
    long diskSizeBytes) {}
