package dev.sediment.connect.internal.partition;

/** The offsets from {@code from}, inclusive, to {@code to}, exclusive. */
public record OffsetRange(long from, long to) {}
