package dev.sediment.storage.model;

/** The optional fields of entities. Of these, a relationship has only {@link #SOURCE}. */
public enum Field {
  CLASS,
  NAME,
  FILE,
  SOURCE,
  CONTENT_HASH
}
