package dev.sediment.storage.internal.layer;

import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;

/**
 * Identifies a relationship in the layers: by the key of its given id or, without one, by its ends
 * and type.
 *
 * @param from the key of the entity that it leaves
 * @param to the key of the entity that it reaches
 * @param type its type
 * @param idKey the key of its given id, or {@link EdgeRow#NO_ID}
 */
public record EdgeIdentity(EntityKey from, EntityKey to, Text type, EntityKey idKey) {
  /** Returns that of a relationship. */
  public static EdgeIdentity of(Relationship relationship) {
    String id = relationship.givenId();
    return new EdgeIdentity(
        Blake3.key(relationship.from()),
        Blake3.key(relationship.to()),
        Text.of(relationship.type()),
        id == null ? EdgeRow.NO_ID : Blake3.key(id));
  }

  /** Returns that of a given or a derived id. */
  public static EdgeIdentity ofId(String id) {
    return Relationship.parseDerivedId(id).map(EdgeIdentity::of).orElseGet(() -> ofGivenId(id));
  }

  /** Returns that of a given id. Like its tombstone, it has the id's key at both ends. */
  private static EdgeIdentity ofGivenId(String id) {
    EntityKey key = Blake3.key(id);
    return new EdgeIdentity(key, key, Text.EMPTY, key);
  }

  /** Returns whether a given id identifies it, so that the ends and the type do not. */
  public boolean hasId() {
    return !idKey.equals(EdgeRow.NO_ID);
  }
}
