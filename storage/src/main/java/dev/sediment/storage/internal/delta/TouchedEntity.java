package dev.sediment.storage.internal.delta;

import dev.sediment.storage.model.EntityKey;
import org.jspecify.annotations.Nullable;

/**
 * An entity that is mentioned by a layer newer than the index, if only as the end of a
 * relationship.
 */
public final class TouchedEntity extends Touched {
  final long high;
  final long low;
  // Its place among the entities in doubt.
  volatile int doubt = Integer.MAX_VALUE;
  volatile long detachedAt;
  volatile @Nullable TouchedEdge newestOut;
  volatile @Nullable TouchedEdge newestIn;
  // Only a guide to the shorter list.
  int addedOut;
  int addedIn;
  @Nullable TouchedEntity previousInDoubt;

  TouchedEntity(int number, EntityKey key) {
    super(number);
    high = key.high();
    low = key.low();
  }

  /** Returns its key. */
  public EntityKey key() {
    return new EntityKey(high, low);
  }

  /** Returns the last relationship to leave it, or to reach it, that the index does not have. */
  public @Nullable TouchedEdge newest(boolean outgoing) {
    return outgoing ? newestOut : newestIn;
  }

  /** Returns roughly how many such relationships it has. */
  public int added(boolean outgoing) {
    return outgoing ? addedOut : addedIn;
  }

  /** Returns the entity that came into doubt before it. */
  public @Nullable TouchedEntity previousInDoubt() {
    return previousInDoubt;
  }
}
