package dev.sediment.storage.model;

import org.jspecify.annotations.Nullable;

/**
 * A relationship that is stored but hidden, because the entity at one or both of its ends does not
 * exist. The store has only the {@link EntityKey} of a missing end, and so cannot return its id.
 *
 * @param givenId the id that its producer chose, or null
 * @param from the id of the entity at which it starts, or null if that entity does not exist
 * @param type its type
 * @param to the id of the entity to which it points, or null if that entity does not exist
 * @param source the system that reported it, or null
 * @param properties its properties
 */
public record DanglingRelationship(
    @Nullable String givenId,
    @Nullable String from,
    String type,
    @Nullable String to,
    @Nullable String source,
    PropertyMap properties) {}
