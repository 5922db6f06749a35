package dev.sediment.storage.model;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A node of the graph. An empty optional text is held as null.
 *
 * @param id any non-empty text
 * @param type any non-empty text
 * @param entityClass the event's {@code class}
 * @param name a name for people
 * @param file the file that defines it
 * @param source the system that reported it
 * @param contentHash an unsigned 64-bit number, or 0 for none
 * @param properties everything else
 */
public record Entity(
    String id,
    String type,
    @Nullable String entityClass,
    @Nullable String name,
    @Nullable String file,
    @Nullable String source,
    long contentHash,
    PropertyMap properties) {

  /** Checks each text against {@link Limits}. */
  public Entity {
    id = Limits.required("id", id);
    type = Limits.required("type", type);
    entityClass = Limits.optional("class", entityClass);
    name = Limits.optional("name", name);
    file = Limits.optional("file", file);
    source = Limits.optional("source", source);
    requireNonNull(properties, "properties");
  }

  /** Returns an entity with no optional field. */
  public static Entity of(String id, String type) {
    return new Entity(id, type, null, null, null, null, 0, PropertyMap.EMPTY);
  }

  /** Returns a copy with this class. */
  public Entity withClass(@Nullable String value) {
    return new Entity(id, type, value, name, file, source, contentHash, properties);
  }

  /** Returns a copy with this name. */
  public Entity withName(@Nullable String value) {
    return new Entity(id, type, entityClass, value, file, source, contentHash, properties);
  }

  /** Returns a copy with this file. */
  public Entity withFile(@Nullable String value) {
    return new Entity(id, type, entityClass, name, value, source, contentHash, properties);
  }

  /** Returns a copy with this source. */
  public Entity withSource(@Nullable String value) {
    return new Entity(id, type, entityClass, name, file, value, contentHash, properties);
  }

  /** Returns a copy with this content hash. */
  public Entity withContentHash(long value) {
    return new Entity(id, type, entityClass, name, file, source, value, properties);
  }

  /** Returns a copy with these properties in place of its own. */
  public Entity withProperties(PropertyMap value) {
    return new Entity(id, type, entityClass, name, file, source, contentHash, value);
  }
}
