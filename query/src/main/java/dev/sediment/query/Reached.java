package dev.sediment.query;

import dev.sediment.storage.model.Entity;

/**
 * An entity that a search came to.
 *
 * @param depth the fewest relationships between the start and it
 * @param entity the entity
 */
public record Reached(int depth, Entity entity) {}
