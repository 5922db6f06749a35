package dev.sediment.storage.internal.read;

/** What lies under the oldest of some layers. */
public enum Beneath {
  /** Nothing: a patch without a base creates its record, and a tombstone has done its work. */
  NOTHING,
  /** Older layers, which patches and tombstones have yet to meet. */
  OLDER_LAYERS
}
