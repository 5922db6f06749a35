package dev.sediment.storage.model;

import org.jspecify.annotations.Nullable;

/**
 * A relationship that is kept but hidden, because one or both of its ends are missing. The store
 * has only the {@link EntityKey} of a missing end, and so cannot give its id.
 *
 * @param givenId the id that its producer chose, or null
 * @param from the id of the entity that it leaves, or null if that is missing
 * @param type its type
 * @param to the id of the entity that it reaches, or null if that is missing
 * @param source the system that reported it
 * @param properties everything else
 */
public record DanglingRelationship(
    @Nullable String givenId,
    @Nullable String from,
    String type,
    @Nullable String to,
    @Nullable String source,
    PropertyMap properties) {}
