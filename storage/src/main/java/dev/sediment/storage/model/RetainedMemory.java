package dev.sediment.storage.model;

/**
 * A MemTable that the store no longer needs, but that stays on the heap until all snapshots that
 * read it are closed and unreachable.
 *
 * @param memTable a number that identifies it within the store, so that a caller can count it once
 *     if several snapshots share it
 * @param bytes its size on the heap
 */
public record RetainedMemory(long memTable, long bytes) {}
