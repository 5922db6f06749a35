package dev.sediment.connect.mapping.row;

/** The reasons why a field of a row has no value. */
public enum NoValue {
  /** The field is there, and null. */
  NULL,
  /** The row has no such field. */
  ABSENT,
  /** The field has not changed, and the database did not send it. */
  UNCHANGED
}
