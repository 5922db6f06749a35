package dev.sediment.storage.model;

/**
 * The exact size of a graph.
 *
 * @param entities all entities
 * @param relationships those whose ends both exist
 * @param dangling those kept but hidden, because an end is missing
 */
public record Counts(long entities, long relationships, long dangling) {}
