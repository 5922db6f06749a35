package dev.sediment.storage.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A directed edge of the graph. Its identity is its given id or, without one, (from, type, to).
 *
 * @param givenId the id that its producer chose, or null. A derived id of these very ends and type
 *     is accepted, and held as null.
 * @param from the id of the entity that it leaves
 * @param type any non-empty text
 * @param to the id of the entity that it reaches
 * @param source the system that reported it
 * @param properties everything else
 */
public record Relationship(
    @Nullable String givenId,
    String from,
    String type,
    String to,
    @Nullable String source,
    PropertyMap properties) {

  /** Checks each text against {@link Limits}, and that a derived id is not being moved. */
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

  /** Returns a relationship with no given id and no optional field. */
  public static Relationship of(String from, String type, String to) {
    return new Relationship(null, from, type, to, null, PropertyMap.EMPTY);
  }

  /** Returns whether the id begins with {@code ~}, as only derived ids may. */
  public static boolean isDerivedId(String id) {
    return id.startsWith("~");
  }

  /** Returns the bare relationship that a derived id spells, or nothing if it spells none. */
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

  /** Returns the id that finds, updates or deletes this relationship: given, or else derived. */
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
