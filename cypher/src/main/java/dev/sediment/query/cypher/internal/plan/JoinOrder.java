package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.match.Leg;
import dev.sediment.query.cypher.internal.match.Seek;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.storage.model.Direction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest order in which to match a pattern, excluding its shortest paths. It uses
 * dynamic programming over the sets of bound variables, and keeps only the best few sets of each
 * size.
 */
final class JoinOrder {
  /** Up to this many variables, it keeps enough sets to miss little. */
  static final int SEARCHED_WIDELY = 24;

  private static final int WIDE = 48;
  private static final int LONGEST_JOINED_CHAIN = 3;

  // Costs, where giving one row is 1.
  private static final double OPEN_LIST = 2;
  private static final double SEARCH_LIST = 3;
  private static final double SEEK = 8;
  private static final double HASH_ROW = 3;

  /** An incoming edge's number is one more read away. */
  private static final double INCOMING = 1.1;

  /**
   * A partial plan.
   *
   * @param known the slots that it has set
   * @param made its rows before the conditions that its last move allows
   */
  record State(
      @Nullable State parent,
      @Nullable Move move,
      BitSet known,
      double made,
      double rows,
      double cost) {}

  private final MatchGraph graph;
  private final List<Leg> legs = new ArrayList<>();
  private final List<Map<BitSet, State>> bySize = new ArrayList<>();

  JoinOrder(MatchGraph graph) {
    this.graph = graph;
    graph.links.stream()
        .filter(link -> !link.isShortest())
        .forEach(link -> legs.addAll(List.of(graph.leg(link, true), graph.leg(link, false))));
  }

  /** Returns the state after each move of the best plan. */
  List<State> search(double inputRows) {
    int size = graph.nodes.size() + legs.size() / 2;
    for (int i = 0; i <= size; i++) {
      bySize.add(new LinkedHashMap<>());
    }
    // With no rows, every plan would cost the same.
    double rows = Math.max(1, inputRows);
    bySize.get(0).put(new BitSet(), new State(null, null, new BitSet(), rows, rows, 0));
    for (int i = 0; i < size; i++) {
      bySize.get(i).values().stream()
          .sorted(Comparator.comparingDouble(state -> state.cost() + state.rows()))
          .limit(size <= SEARCHED_WIDELY ? WIDE : 1)
          .toList()
          .forEach(this::extend);
      bySize.get(i).clear();
    }
    Deque<State> states = new ArrayDeque<>();
    for (State state = bySize.get(size).values().iterator().next();
        state.parent() != null;
        state = state.parent()) {
      states.push(state);
    }
    return List.copyOf(states);
  }

  private void extend(State state) {
    BitSet known = state.known();
    for (MatchGraph.Access access : graph.accesses) {
      if (!known.get(access.node().slot()) && MatchGraph.covers(known, access.needs())) {
        boolean seeks = access.operator() instanceof Seek;
        // A condition has the same selectivity wherever it is tested, so a seek is counted as a
        // scan that costs less.
        double made =
            access.operator() instanceof Seek seek
                    && (seek.by() == Seek.By.EDGE || seek.by() == Seek.By.EDGE_ID)
                ? access.found()
                : graph.size(access.node());
        offer(
            state,
            new Move.Start(access),
            List.of(access.node()),
            made,
            access.found(),
            access.setUp() + state.rows() * (SEEK + (seeks ? SEEK : 1) * access.found()));
      }
    }
    List<Leg> open =
        legs.stream()
            .filter(leg -> graph.isKnown(leg.near(), known) && !known.get(leg.link().edge().slot()))
            .toList();
    for (int i = 0; i < open.size(); i++) {
      Leg leg = open.get(i);
      follow(state, leg);
      if (leg.link().repeat() == null && !graph.isKnown(leg.far(), known)) {
        open.subList(i + 1, open.size()).stream()
            .filter(other -> other.link().repeat() == null && other.far().equals(leg.far()))
            .forEach(other -> meet(state, leg, other));
        if (legs.size() <= SEARCHED_WIDELY) {
          join(state, List.of(leg));
        }
      }
    }
  }

  private void follow(State state, Leg leg) {
    double fanOut = graph.fanOut(leg);
    double walk = OPEN_LIST + fanOut * (leg.direction() == Direction.IN ? INCOMING : 1);
    if (graph.isKnown(leg.far(), state.known())) {
      double made = fanOut / graph.size(leg.far());
      offer(
          state,
          new Move.Follow(leg),
          List.of(leg.link().edge()),
          made,
          made,
          state.rows() * (leg.link().repeat() == null ? SEARCH_LIST + made : walk));
    } else {
      offer(
          state,
          new Move.Follow(leg),
          List.of(leg.link().edge(), leg.far()),
          fanOut,
          fanOut,
          state.rows() * walk);
    }
  }

  private void meet(State state, Leg first, Leg second) {
    double made = graph.fanOut(first) * graph.fanOut(second) / graph.size(first.far());
    double cost =
        OPEN_LIST + Math.min(graph.fanOut(first), graph.fanOut(second)) * (SEARCH_LIST - 1);
    offer(
        state,
        new Move.Meet(first, second),
        List.of(first.link().edge(), second.link().edge(), first.far()),
        made,
        made,
        state.rows() * cost);
  }

  /** Tries each way to lead a chain through new nodes to a known one. */
  private void join(State state, List<Leg> chain) {
    Ref end = chain.get(chain.size() - 1).far();
    if (graph.isKnown(end, state.known())) {
      if (!end.equals(chain.get(0).near())) {
        offerJoin(state, chain, end);
      }
      return;
    }
    for (Leg leg : legs) {
      if (chain.size() < LONGEST_JOINED_CHAIN
          && leg.near().equals(end)
          && leg.link().repeat() == null
          && chain.stream()
              .noneMatch(
                  earlier ->
                      earlier.link().edge().equals(leg.link().edge())
                          || earlier.far().equals(leg.far()))) {
        join(state, Stream.concat(chain.stream(), Stream.of(leg)).toList());
      }
    }
  }

  private void offerJoin(State state, List<Leg> chain, Ref middle) {
    double table = 1;
    double build = 0;
    List<Ref> sets = new ArrayList<>();
    for (Leg leg : chain) {
      build += table * OPEN_LIST;
      table *= graph.fanOut(leg);
      build += table;
      sets.addAll(
          leg.far().equals(middle)
              ? List.of(leg.link().edge())
              : List.of(leg.link().edge(), leg.far()));
    }
    // The table is built again for each row that there was when the chain's first node was set.
    State anchored = state;
    while (anchored.parent() != null
        && graph.isKnown(chain.get(0).near(), anchored.parent().known())) {
      anchored = anchored.parent();
    }
    double made = table / graph.size(middle);
    offer(
        state,
        new Move.Join(chain),
        sets,
        made,
        made,
        Math.min(anchored.rows(), state.rows()) * (SEEK + build + table * HASH_ROW)
            + state.rows() * (HASH_ROW + made));
  }

  /**
   * Keeps the state after a move, unless a cheaper one knows the same.
   *
   * @param made the rows for each of the state's, before conditions
   * @param tested those of them that the conditions must be tested on
   */
  private void offer(
      State state, Move move, List<Ref> sets, double made, double tested, double cost) {
    Deadline.checkInterrupt();
    BitSet set = Ref.slots(sets);
    BitSet known = (BitSet) state.known().clone();
    known.or(set);
    double rows = state.rows() * made;
    double total = state.cost() + cost;
    for (MatchGraph.Condition condition : graph.conditions) {
      if (condition.needs().intersects(set) && MatchGraph.covers(known, condition.needs())) {
        rows *= condition.selectivity();
        total += state.rows() * tested * condition.cost();
      }
    }
    State next =
        new State(
            state,
            move,
            known,
            Estimates.finite(state.rows() * tested),
            Estimates.finite(rows),
            total);
    bySize
        .get(known.cardinality())
        .merge(known, next, (old, fresh) -> fresh.cost() < old.cost() ? fresh : old);
  }
}
