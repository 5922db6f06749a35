package dev.sediment.benchmarks.graph;

import dev.sediment.benchmarks.workload.Workload;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Checks answers. A figure for a wrong answer is worthless, so a difference ends the suite. */
public final class Agreement {
  private static final int PROBES = 2000;

  private Agreement() {}

  /** Throws unless two answers to a question are equal. */
  public static void require(String question, Object expected, Object found) {
    if (!expected.equals(found)) {
      throw new IllegalStateException(
          String.format(
              "Wrong answer for %s: expected %.2000s, found %.2000s", question, expected, found));
    }
  }

  /** Compares every field and property of sampled entities, their hops, and the rare type. */
  public static void require(Workload workload, Graph ours, Graph other) {
    try (Graph.Reader expected = ours.reader();
        Graph.Reader found = other.reader()) {
      String where = " in " + other.name();
      for (String id : workload.probes(PROBES)) {
        require(id + where, expected.entity(id), found.entity(id));
        for (Direction direction : List.of(Direction.OUT, Direction.IN)) {
          require(
              direction + " of " + id + where,
              sorted(expected.hop(id, direction), Relationship::id),
              sorted(found.hop(id, direction), Relationship::id));
        }
      }
      require(
          "the rare type" + where,
          sorted(expected.entities(Workload.RARE_TYPE), Entity::id),
          sorted(found.entities(Workload.RARE_TYPE), Entity::id));
    }
  }

  private static <T> List<T> sorted(List<T> records, Function<T, String> id) {
    return records.stream().sorted(Comparator.comparing(id)).toList();
  }
}
