package dev.sediment.storage.model;

/** Which of an entity's relationships to follow. */
public enum Direction {
  /** Those that start at the entity. */
  OUT,
  /** Those that point to the entity. */
  IN,
  /** Both the outgoing and the incoming ones. */
  BOTH
}
