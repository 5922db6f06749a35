package dev.sediment.storage.model;

import org.jspecify.annotations.Nullable;

/**
 * How far a store has read one partition.
 *
 * @param nextOffset the offset of the first record that has not been applied
 * @param topicId an id that distinguishes the topic from an earlier one of the same name, or null
 *     if it is not known
 */
public record Position(long nextOffset, @Nullable String topicId) {
  /** Checks that the offset is not negative. */
  public Position {
    topicId = Limits.optional("topic id", topicId);
    if (nextOffset < 0) {
      throw new IllegalArgumentException("offset " + nextOffset + " is negative");
    }
  }
}
