package dev.sediment.query;

import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.storage.Walker;
import dev.sediment.storage.model.EntityKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One side of a bidirectional path search: the keys that it has visited, level by level, and how it
 * reached each.
 */
final class Frontier {
  /** Hears of the far end of each relationship that leaves a level. */
  @FunctionalInterface
  private interface Arrival {
    /** Takes the far end and the number of the near one, and returns whether to go on. */
    boolean goOn(long high, long low, int parent);
  }

  private final Walker walker;
  private final SearchMemory memory;
  private final KeySet seen;
  private int[] parents = new int[64];
  private int levelStart;
  private @Nullable EntityKey meeting;

  Frontier(Walker walker, EntityKey start, SearchMemory memory) {
    this.walker = walker;
    this.memory = memory;
    seen = new KeySet(memory);
    seen.add(start.high(), start.low());
  }

  /** Returns the number of keys in the outermost level. */
  int width() {
    return seen.size() - levelStart;
  }

  /** Returns the entity at which it came upon the other end, if it has. */
  Optional<EntityKey> meeting() {
    return Optional.ofNullable(meeting);
  }

  /**
   * Adds a level, or as much of it as it takes to meet the other end. Returns false, and stays as
   * it was, if that would be more than {@code mostKeys}.
   */
  boolean advanceTowards(Frontier other, long mostKeys) {
    int levelEnd = seen.size();
    boolean whole =
        followLevel(
            (high, low, parent) ->
                !(add(high, low, parent) && meets(other, high, low, parent))
                    && seen.size() - levelEnd <= mostKeys);
    if (whole || meeting != null) {
      levelStart = levelEnd;
      return true;
    }
    seen.truncate(levelEnd);
    return false;
  }

  /**
   * Looks through the next level without keeping it. Returns whether it ends, or meets the other
   * end, within this many relationships.
   */
  boolean survey(Frontier other, long mostRelationships) {
    long[] read = {0};
    return followLevel(
            (high, low, parent) ->
                !meets(other, high, low, parent) && ++read[0] <= mostRelationships)
        || meeting != null;
  }

  /** Returns the keys from one that was seen back to the start, both included. */
  List<EntityKey> trailFrom(EntityKey key) {
    List<EntityKey> trail = new ArrayList<>();
    for (int number = seen.numberOf(key.high(), key.low()); number > 0; number = parents[number]) {
      trail.add(seen.key(number));
    }
    trail.add(seen.key(0));
    return trail;
  }

  /**
   * Returns false if the arrival stopped it. Whether an entity exists is asked only here, when it
   * is expanded, or at a meeting: most keys of the last level never are.
   */
  private boolean followLevel(Arrival arrival) {
    int levelEnd = seen.size();
    for (int start = levelStart, end; start < levelEnd; start = end) {
      end = KeySet.groupEnd(start, levelEnd);
      int existing = seen.existing(start, end, walker);
      seen.prepareNeighbours(start, end, walker);
      for (; existing != 0; existing &= existing - 1) {
        Deadline.checkInterrupt();
        int number = start + Integer.numberOfTrailingZeros(existing);
        if (!walker.forEachNeighbour(
            seen.high(number), seen.low(number), (high, low) -> arrival.goOn(high, low, number))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns whether this is an entity that the other end has seen, and notes it if so. */
  private boolean meets(Frontier other, long high, long low, int parent) {
    if (other.seen.numberOf(high, low) < 0 || !walker.exists(high, low)) {
      return false;
    }
    add(high, low, parent);
    meeting = new EntityKey(high, low);
    return true;
  }

  private boolean add(long high, long low, int parent) {
    if (!seen.add(high, low)) {
      return false;
    }
    int number = seen.size() - 1;
    if (number == parents.length) {
      memory.take(2L * Integer.BYTES * number);
      parents = Arrays.copyOf(parents, 2 * number);
      memory.giveBack((long) Integer.BYTES * number);
    }
    parents[number] = parent;
    return true;
  }
}
