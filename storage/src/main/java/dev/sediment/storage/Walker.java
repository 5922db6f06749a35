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
   * Asks {@link #exists} of up to 32 keys, several times as fast as one by one.
   *
   * @param keys the high and then the low half of each
   * @param start the index of the first key's high half
   * @return a bit for each that exists, the lowest for the first
   */
  int existing(long[] keys, int start, int count);

  /**
   * Says that {@link #forEachNeighbour} is about to be called for a few keys, given as for {@link
   * #existing}, so that their waits for memory can overlap. It changes no answer.
   */
  void prepareNeighbours(long[] keys, int start, int count);

  /** Finds a visible relationship that this walker would follow from one entity to the other. */
  Optional<Relationship> step(EntityKey near, EntityKey far);
}
