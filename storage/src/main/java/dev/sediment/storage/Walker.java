package dev.sediment.storage;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import java.util.Optional;

/**
 * Follows a snapshot's relationships by entity key, building no strings: the base of traversals. It
 * serves one thread at a time, and its methods must not be called from within {@link
 * #forEachNeighbour}, except {@link #exists} and {@link #entity}.
 */
public interface Walker {

  /** Receives the far end of each relationship. */
  @FunctionalInterface
  interface Visitor {
    /** Takes the halves of an {@link EntityKey}, and returns whether to go on. */
    boolean visit(long high, long low);
  }

  /** Returns the key of an id, whether or not the entity exists. */
  EntityKey key(String entityId);

  /** Returns whether the entity exists. */
  boolean exists(long high, long low);

  /** Reads an entity. */
  Optional<Entity> entity(long high, long low);

  /**
   * Visits the far end of each relationship of an entity, <em>dangling ones included</em>: ask
   * {@link #exists} of both ends, which a search needs to do only once for each entity.
   *
   * @return false if the visitor stopped it
   */
  boolean forEachNeighbour(long high, long low, Visitor visitor);

  /**
   * Says that {@link #exists} is about to be asked of a few keys, so that their waits for memory
   * can overlap. It changes no answer. About 16 keys at a time gain the most.
   *
   * @param keys the high and then the low half of each
   * @param start the index of the first key's high half
   * @param end the index after the last key's low half
   */
  default void prepareExists(long[] keys, int start, int end) {}

  /** As {@link #prepareExists}, for {@link #forEachNeighbour}. */
  default void prepareNeighbours(long[] keys, int start, int end) {}

  /** Finds a visible relationship that this walker would follow from one entity to the other. */
  Optional<Relationship> step(EntityKey near, EntityKey far);
}
