package dev.sediment.query.cypher.internal.run;

import dev.sediment.query.cypher.internal.eval.Plan;
import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.plan.Planner;
import dev.sediment.query.cypher.internal.tree.Statement;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An LRU cache of checked queries by their text, each with its latest plan. A plan refers to no
 * graph, so all stores share the cache. It is thread-safe.
 */
final class PlanCache {
  /**
   * The most heap, roughly, that a checked query and its plan take for each character of the text.
   */
  static final int BYTES_PER_CHARACTER = 100;

  private static final int MOST_CHARACTERS = 128 << 10;

  private static final int LONGEST_TEXT = 16 << 10;
  private static final int CHARACTERS_PER_ENTRY = 64;

  private final Map<String, Prepared> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long characters;

  /** A checked query. */
  static final class Prepared {
    private record Planned(int scale, Set<String> indexed, Plan plan) {}

    final Statement statement;
    private volatile @Nullable Planned last;

    private Prepared(Statement statement) {
      this.statement = statement;
    }

    /** Plans again when the graph has doubled or halved, or has other indexes. */
    Plan planFor(GraphAccess graph) {
      Planned known = last;
      Set<String> indexed = graph.snapshot().indexedProperties();
      if (known == null || known.scale() != graph.scale() || !known.indexed().equals(indexed)) {
        known =
            new Planned(graph.scale(), indexed, graph.hold(() -> Planner.plan(statement, graph)));
        last = known;
      }
      return known.plan();
    }
  }

  /** Returns the query of a text, and reads it if it is new. */
  Prepared get(String text, Supplier<Statement> read) {
    Prepared prepared = find(text);
    if (prepared == null) {
      prepared = new Prepared(read.get());
      if (text.length() <= LONGEST_TEXT) {
        put(text, prepared);
      }
    }
    return prepared;
  }

  private synchronized @Nullable Prepared find(String text) {
    return entries.get(text);
  }

  private synchronized void put(String text, Prepared prepared) {
    if (entries.put(text, prepared) == null) {
      characters += text.length() + CHARACTERS_PER_ENTRY;
    }
    for (Iterator<String> oldest = entries.keySet().iterator();
        characters > MOST_CHARACTERS;
        oldest.remove()) {
      characters -= oldest.next().length() + CHARACTERS_PER_ENTRY;
    }
  }
}
