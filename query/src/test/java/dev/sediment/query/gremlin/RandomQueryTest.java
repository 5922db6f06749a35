package dev.sediment.query.gremlin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.parse.Bindings;
import dev.sediment.query.gremlin.internal.parse.ParsedQuery;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.parse.QueryText;
import dev.sediment.query.gremlin.internal.run.GremlinEngine;
import dev.sediment.query.gremlin.internal.strategy.IndexStrategy;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinAntlrToJava;
import org.apache.tinkerpop.gremlin.language.grammar.TraversalRootVisitor;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guards between steps change no answer, however the steps are nested. */
class RandomQueryTest {
  private static final int QUERIES = Boolean.getBoolean("sediment.soak") ? 20_000 : 300;
  private static final Pattern HOLE = Pattern.compile("[@$]");
  private static final String FAILS = "fails";
  private static final String STOPPED = "stopped";

  /** Begins the answer of a query that our own checks ended, other than by time or memory. */
  private static final String REFUSED = "refused: ";

  /** Each leads from vertices to vertices. {@code @} is more of these, and {@code $} an ending. */
  private static final List<String> MOVES =
      List.of(
          "out()",
          "in()",
          "both()",
          "bothE().otherV()",
          "identity()",
          "hasLabel('person')",
          "has('age',gt(28))",
          "dedup()",
          "limit(2)",
          "skip(1)",
          "tail(2)",
          "barrier()",
          "barrier(2)",
          "simplePath()",
          "order().by('name',desc)",
          "order().by(label).limit(3)",
          "fold().unfold()",
          "aggregate('x')",
          "groupCount('m').by(label)",
          "V('1','4')",
          "as('a').@.select('a')",
          "as('b').@.where(neq('b'))",
          "where(@)",
          "not(@)",
          "filter($)",
          "and(@,@)",
          "or(@,@)",
          "local(@)",
          "map(@)",
          "flatMap(@)",
          "optional(@)",
          "union(@,@)",
          "coalesce(@,@)",
          "choose(@,@,@)",
          "sideEffect($)",
          "repeat(@).times(2)",
          "emit().repeat(@).times(2)",
          "repeat(@).until(loops().is(2)).emit(@)",
          "branch(label()).option('person',@).option(none,@)",
          "dedup().by($)",
          "order().by(@.count()).limit(2)",
          "group().by(label).by(@.fold()).select(values).unfold().unfold()",
          "match(as('c').@.as('d'),as('d').@.as('e'),where('c',neq('e'))).select('e')",
          "match(as('c').out().as('d'),or(as('d').@,as('c').@)).select('d')");

  private static final List<String> ENDINGS =
      List.of(
          "@",
          "@.count()",
          "@.values('age').sum()",
          "@.values('age').max()",
          "@.id().fold()",
          "@.path()",
          "@.tree()",
          "@.groupCount().by($)",
          "@.group().by(label).by($)",
          "@.project('p','q').by($).by('name')",
          "@.aggregate('y').by(@).cap('y')",
          "@.values('name').inject('z')",
          "inject('z')",
          "@.label().concat(constant('!'))");

  /** Chance rarely finds these. */
  private static final List<String> RARE =
      List.of(
          // A guard could split the queue of a first step.
          "union(dedup(),emit().repeat(both()).times(2)).path()",
          "in().union(emit().repeat(both()).times(2),barrier(2)).path()",
          "map(inject('z'))",
          // A strategy replaces the barrier that a nested group() remembers.
          "local(both().group().by(label).by(in().count()))",
          "local(both().group('g').by(label).by(in().count())).cap('g')",
          "local(both().group().by(label).by(values('age').sum()))");

  @Test
  void guardedTextAnswersAsThePlainEngineDoes(@TempDir Path folder) {
    long seed = Long.getLong("sediment.seed", new Random().nextLong());
    Random random = new Random(seed);
    int answered = 0;
    try (GraphStore store = GraphStore.open(folder, Graphs.MANUAL)) {
      store.write(Graphs.batch(TinkerFactory.createModern()));
      // An index that came in the middle would change the order between two runs of a query.
      assertThat(store.awaitIndexes(Duration.ofMinutes(1))).isTrue();
      try (Snapshot snapshot = store.snapshot()) {
        for (int i = 0; i < QUERIES; i++) {
          String steps = i < RARE.size() ? RARE.get(i) : fill("@.$", 3, random);
          String gremlin = "g.V()." + steps + ".limit(100)";
          String guarded =
              answer(Duration.ofSeconds(2), budget -> guarded(snapshot, gremlin, budget));
          // A few queries never end or fill the heap, and nothing would stop the plain engine.
          if (!guarded.equals(STOPPED)) {
            String description = gremlin + " with -Dsediment.seed=" + seed;
            assertThat(guarded).as(description).doesNotStartWith(REFUSED);
            assertSameAnswer(snapshot, gremlin, guarded, description);
            answered += guarded.equals(FAILS) || guarded.equals("[]") ? 0 : 1;
          }
        }
      }
    }
    assertThat(answered).as("queries with results, seed %d", seed).isGreaterThan(QUERIES / 3);
  }

  /**
   * With nested {@code repeat()} steps, TinkerPop merges equal traversers in a few runs of a
   * hundred and not in the others, on TinkerGraph too. That changes the order, so such a query
   * passes if the engines have one of their answers in common.
   */
  private static void assertSameAnswer(
      Snapshot snapshot, String gremlin, String guarded, String description) {
    Duration patience = Duration.ofMinutes(2);
    int runs = gremlin.indexOf("repeat(") == gremlin.lastIndexOf("repeat(") ? 1 : 10;
    List<String> ours = new ArrayList<>(List.of(guarded));
    List<String> theirs =
        new ArrayList<>(List.of(answer(patience, budget -> plain(snapshot, gremlin, budget))));
    while (ours.size() < runs && Collections.disjoint(ours, theirs)) {
      ours.add(answer(patience, budget -> guarded(snapshot, gremlin, budget)));
      theirs.add(answer(patience, budget -> plain(snapshot, gremlin, budget)));
    }
    assertThat(ours).as(description).containsAnyElementsOf(theirs);
  }

  /** Without lookups, which find the same elements in another order. */
  @SuppressWarnings("unchecked")
  private static Iterator<?> guarded(Snapshot snapshot, String gremlin, GremlinBudget budget) {
    GraphTraversalSource g = GremlinEngine.graphOf(snapshot, budget).traversal();
    return new ParsedQuery(
            g.withoutStrategies(IndexStrategy.class), QueryScript.of(gremlin, Map.of()), budget)
        .results();
  }

  private static Iterator<?> plain(Snapshot snapshot, String gremlin, GremlinBudget budget) {
    GraphTraversalSource g = Graphs.withoutOurStrategies(SnapshotGraph.of(snapshot).traversal());
    return new TraversalRootVisitor<>(new GremlinAntlrToJava(g))
        .visitRootTraversal(
            QueryText.parse(
                    gremlin,
                    new Bindings(
                        QueryScript.of(gremlin, Map.of()),
                        GremlinEngine.graphOf(snapshot, budget),
                        budget),
                    budget)
                .rootTraversal());
  }

  private static String fill(String template, int depth, Random random) {
    return HOLE.matcher(template)
        .replaceAll(
            hole -> {
              List<String> choices = hole.group().equals("@") ? MOVES : ENDINGS;
              String choice = choices.get(random.nextInt(choices.size()));
              if (depth <= 0 && HOLE.matcher(choice).find()) {
                return "both()";
              }
              String more = choices == MOVES && depth > 1 && random.nextBoolean() ? ".@" : "";
              return Matcher.quoteReplacement(fill(choice + more, depth - 1, random));
            });
  }

  private static String answer(Duration timeout, Function<GremlinBudget, Iterator<?>> query) {
    try (Deadline deadline = Deadline.after(timeout);
        GremlinBudget budget = new GremlinBudget(new MemoryPool(2 << 20).part(2 << 20), deadline)) {
      try {
        return Answers.spell(IteratorUtils.list(query.apply(budget)), /* ordered= */ true);
      } catch (QueryFailure e) {

        return e.fault() == QueryFailure.Fault.OVER_MEMORY ? STOPPED : REFUSED + e.getMessage();
      } catch (RuntimeException e) {
        boolean interrupted =
            e instanceof CancellationException || e instanceof TraversalInterruptedException;
        return interrupted && deadline.passed() ? STOPPED : FAILS;
      }
    }
  }
}
