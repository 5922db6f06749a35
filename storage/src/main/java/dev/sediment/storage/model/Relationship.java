package dev.sediment.storage.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A directed edge of the graph. It is identified by its <em>given id</em>, if its producer chose
 * one, and otherwise by {@code from}, {@code type} and {@code to}. In that case it has a
 * <em>derived id</em> of the form {@code ~from~type~to}. Each string may have up to {@link
 * Limits#TEXT_BYTES} bytes of UTF-8.
 *
 * @param givenId the id that its producer chose, or null. The relationship's own derived id is also
 *     accepted, and is stored as null.
 * @param from the id of the entity at which it starts
 * @param type its type; not empty
 * @param to the id of the entity to which it points
 * @param source optionally, the system that reported it
 * @param properties any other data, as a JSON object
 */
public record Relationship(
    @Nullable String givenId,
    String from,
    String type,
    String to,
    @Nullable String source,
    PropertyMap properties) {

  /**
   * Validates the strings.
   *
   * @throws IllegalArgumentException if a required string is empty, a string is too long or has an
   *     unpaired surrogate, or the id begins with {@code ~} and is not this relationship's derived
   *     id
   */
  public Relationship {
    from = Limits.required("from", from);
    type = Limits.required("type", type);
    to = Limits.required("to", to);
    source = Limits.optional("source", source);
    requireNonNull(properties, "properties");
    if (givenId != null && isDerivedId(givenId)) {
      if (!givenId.equals(DerivedId.format(from, type, to))) {
        throw new IllegalArgumentException(
            "\"id\" begins with ~, which marks a derived id, but it is not the one derived from"
                + " this \"from\", \"type\" and \"to\"");
      }
      givenId = null;
    } else if (givenId != null) {
      givenId = Limits.required("id", givenId);
    }
  }

  /** Returns a relationship with no given id, no source and no properties. */
  public static Relationship of(String from, String type, String to) {
    return new Relationship(null, from, type, to, null, PropertyMap.EMPTY);
  }

  /** Returns whether the id begins with {@code ~}, as only derived ids may. */
  public static boolean isDerivedId(String id) {
    return id.startsWith("~");
  }

  /**
   * Returns a relationship with the ends and the type that a derived id encodes. The result is
   * empty if the string is not a well-formed derived id.
   */
  public static Optional<Relationship> parseDerivedId(String id) {
    List<String> parts = DerivedId.parse(id);
    try {
      return parts.isEmpty()
          ? Optional.empty()
          : Optional.of(of(parts.get(0), parts.get(1), parts.get(2)));
    } catch (IllegalArgumentException emptyOrOverLimit) {
      return Optional.empty();
    }
  }

  /**
   * Returns the given id or, if there is none, the derived id. Either can be used to find, update
   * or delete the relationship.
   */
  public String id() {
    return givenId != null ? givenId : DerivedId.format(from, type, to);
  }

  /** Returns a copy with this given id. */
  public Relationship withId(@Nullable String value) {
    return new Relationship(value, from, type, to, source, properties);
  }

  /** Returns a copy with this source. */
  public Relationship withSource(@Nullable String value) {
    return new Relationship(givenId, from, type, to, value, properties);
  }

  /** Returns a copy with these properties in place of its own. */
  public Relationship withProperties(PropertyMap value) {
    return new Relationship(givenId, from, type, to, source, value);
  }
}
