package dev.sediment.query;

import dev.sediment.storage.model.Entity;

/**
 * An entity that {@link Traversal#reach} has found.
 *
 * @param depth the length of a shortest path from the start to the entity, in relationships
 * @param entity the entity that was found
 */
public record Reached(int depth, Entity entity) {}
