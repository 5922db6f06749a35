package dev.sediment.storage.model;

/**
 * The exact size of a graph.
 *
 * @param entities the number of entities
 * @param relationships the number of visible relationships, whose ends both exist
 * @param dangling the number of relationships that are stored but hidden, because an end does not
 *     exist
 */
public record Counts(long entities, long relationships, long dangling) {}
