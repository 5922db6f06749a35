package dev.sediment.storage.model;

/** Which of an entity's relationships to follow. */
public enum Direction {
  OUT,
  IN,
  BOTH
}
