package dev.sediment.storage;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import java.util.Optional;

/**
 * Expert API: follows a snapshot's relationships by {@link EntityKey}, without building strings or
 * records. Traversals use it while there is no topology index. A key is passed as its {@code high}
 * and {@code low} halves.
 *
 * <p>A walker must be used by one thread at a time, and is valid until its snapshot is closed. A
 * {@link Visitor} may call only {@link #exists} and {@link #entity} on the walker that is calling
 * it.
 */
public interface Walker {

  /** Receives the key of the entity at the far end of each relationship. */
  @FunctionalInterface
  interface Visitor {
    /** Receives the halves of an {@link EntityKey}, and returns true to continue. */
    boolean visit(long high, long low);
  }

  /** Returns the key of an id, whether or not the entity exists. */
  EntityKey key(String entityId);

  /** Returns whether the entity exists. */
  boolean exists(long high, long low);

  /** Returns the entity with this key, if it exists. */
  Optional<Entity> entity(long high, long low);

  /**
   * Visits the far end of each relationship of an entity, <em>including dangling
   * relationships</em>. The caller must check both ends with {@link #exists}, which a search needs
   * to do only once for each entity.
   *
   * @return false if the visitor stopped early
   */
  boolean forEachNeighbour(long high, long low, Visitor visitor);

  /**
   * Checks {@link #exists} for up to 32 keys, several times as fast as one at a time.
   *
   * @param keys the high half and then the low half of each key
   * @param start the array index of the first key's high half
   * @param count the number of keys
   * @return a bit mask in which bit {@code i} is set if key {@code i} exists
   */
  int existing(long[] keys, int start, int count);

  /**
   * Prefetches the memory that {@link #forEachNeighbour} will read for a few keys, which are passed
   * as for {@link #existing}. This is only an optimisation, and changes no result.
   */
  void prepareNeighbours(long[] keys, int start, int count);

  /**
   * Returns a visible relationship that this walker would follow from {@code near} to {@code far},
   * if there is one.
   */
  Optional<Relationship> step(EntityKey near, EntityKey far);
}
