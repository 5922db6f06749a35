package dev.sediment.query.cypher.internal.graph;

import dev.sediment.storage.model.Direction;

/** Helper methods for directions. */
public final class Directions {
  private Directions() {}

  /** Returns the direction of the same edges as seen from their other end. */
  public static Direction reverse(Direction direction) {
    return switch (direction) {
      case OUT -> Direction.IN;
      case IN -> Direction.OUT;
      case BOTH -> Direction.BOTH;
    };
  }
}
