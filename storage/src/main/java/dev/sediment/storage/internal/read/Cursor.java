package dev.sediment.storage.internal.read;

import org.jspecify.annotations.Nullable;

/**
 * A lazy sequence.
 *
 * @param <T> its items
 */
@FunctionalInterface
public interface Cursor<T> {
  /** Returns the next item, or null now and from then on. */
  @Nullable T next();
}
