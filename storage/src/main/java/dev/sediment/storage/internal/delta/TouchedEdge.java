package dev.sediment.storage.internal.delta;

import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.model.EntityKey;
import org.jspecify.annotations.Nullable;

/**
 * A relationship, with particular ends and a type, that is mentioned by a layer newer than the
 * index. A relationship with a given id has one such object, and one number, for each combination
 * of ends and type that it has had. At most one of them is current.
 */
public final class TouchedEdge extends Touched {
  /**
   * Where a relationship is.
   *
   * @param from the entity that it leaves
   * @param to the entity that it reaches
   * @param type its type
   * @param idKey the key of its given id, or {@link EdgeRow#NO_ID}
   */
  public record Place(int from, int to, String type, EntityKey idKey) {}

  final Place place;
  // The first of its places, in which the touches of all are noted.
  final TouchedEdge first;
  volatile boolean hasOtherPlaces;
  @Nullable TouchedEdge olderOut;
  @Nullable TouchedEdge olderIn;

  TouchedEdge(int number, Place place, @Nullable TouchedEdge first) {
    super(number);
    this.place = place;
    this.first = first == null ? this : first;
  }

  /** Returns its place. */
  public Place place() {
    return place;
  }

  /** Returns the next in the list of {@link TouchedEntity#newest}. */
  public @Nullable TouchedEdge older(boolean outgoing) {
    return outgoing ? olderOut : olderIn;
  }
}
