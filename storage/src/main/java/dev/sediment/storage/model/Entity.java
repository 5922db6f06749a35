package dev.sediment.storage.model;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A node of the graph. Each string may have up to {@link Limits#TEXT_BYTES} bytes of UTF-8. An
 * optional string that is empty is stored as null.
 *
 * @param id identifies the entity; not empty
 * @param type its type, which queries see as a label; not empty
 * @param entityClass an optional second label, called {@code class} in events
 * @param name an optional display name
 * @param file optionally, the file that defines it
 * @param source optionally, the system that reported it
 * @param contentHash an unsigned 64-bit number of the producer's choice, or 0 for none
 * @param properties any other data, as a JSON object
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

  /**
   * Validates the strings.
   *
   * @throws IllegalArgumentException if the id or the type is empty, or a string is too long or has
   *     an unpaired surrogate
   */
  public Entity {
    id = Limits.required("id", id);
    type = Limits.required("type", type);
    entityClass = Limits.optional("class", entityClass);
    name = Limits.optional("name", name);
    file = Limits.optional("file", file);
    source = Limits.optional("source", source);
    requireNonNull(properties, "properties");
  }

  /** Returns an entity with no optional fields and no properties. */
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
