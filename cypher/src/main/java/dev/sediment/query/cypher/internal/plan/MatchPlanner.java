package dev.sediment.query.cypher.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.match.ChooseEnd;
import dev.sediment.query.cypher.internal.match.Expand;
import dev.sediment.query.cypher.internal.match.HashJoin;
import dev.sediment.query.cypher.internal.match.Intersect;
import dev.sediment.query.cypher.internal.match.Leg;
import dev.sediment.query.cypher.internal.match.Reach;
import dev.sediment.query.cypher.internal.match.ShortestPaths;
import dev.sediment.query.cypher.internal.match.VarExpand;
import dev.sediment.query.cypher.internal.rows.Filter;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns the chosen join order into operators, and tests each condition as early as possible. */
final class MatchPlanner {
  /**
   * What a row that passes its conditions costs in the intersection that follows, where one that
   * fails costs 1.
   */
  private static final double INTERSECTION = 10;

  private final MatchGraph graph;
  private final BitSet known = new BitSet();
  private final List<Link> followed = new ArrayList<>();
  private final List<MatchGraph.Condition> waiting;

  MatchPlanner(MatchGraph graph) {
    this.graph = graph;
    waiting = new ArrayList<>(graph.conditions);
  }

  private MatchPlanner copy() {
    MatchPlanner copy = new MatchPlanner(graph);
    copy.known.or(known);
    copy.followed.addAll(followed);
    copy.waiting.retainAll(waiting);
    return copy;
  }

  void addTo(Stages stages) {
    filter(stages, List.of(), stages.rows());
    List<JoinOrder.State> states = new JoinOrder(graph).search(stages.rows());
    for (int i = 0; i < states.size(); i++) {
      JoinOrder.State state = states.get(i);
      if (i + 1 < states.size() && addBridge(stages, state, states.get(i + 1))) {
        i++;
      } else {
        add(stages, requireNonNull(state.move()), state);
      }
    }
    for (Link link : graph.links) {
      if (link.isShortest()) {
        known.set(link.edge().slot());
        stages.add(new ShortestPaths(new Leg(link, true, true), takeReady()), stages.rows());
      }
    }
  }

  private void add(Stages stages, Move move, JoinOrder.State state) {
    List<Leg> legs = List.of();
    if (move instanceof Move.Start start) {
      stages.add(start.access().operator(), state.made());
      known.set(start.access().node().slot());
      waiting.removeIf(condition -> condition.term().equals(start.access().solves()));
    } else if (move instanceof Move.Follow follow) {
      Leg leg = follow.leg();
      boolean into = graph.isKnown(leg.far(), known);
      stages.add(
          leg.link().repeat() == null
              ? new Expand(leg, into)
              : graph.needsOnlyEnds(leg) ? new Reach(leg, into) : new VarExpand(leg, into),
          state.made());
      legs = List.of(leg);
    } else if (move instanceof Move.Meet meet) {
      stages.add(new Intersect(meet.first(), meet.second()), state.made());
      legs = List.of(meet.first(), meet.second());
    } else if (move instanceof Move.Join join) {
      stages.add(hashJoin(join.chain()), state.made());
      legs = join.chain();
    }
    filter(stages, legs, state.rows());
  }

  /**
   * Three links between two known nodes can be matched from either, and degrees differ too much to
   * choose before the run.
   */
  private boolean addBridge(Stages stages, JoinOrder.State first, JoinOrder.State second) {
    if (!(first.move() instanceof Move.Follow follow && second.move() instanceof Move.Meet meet)
        || follow.leg().link().repeat() != null
        || graph.isKnown(follow.leg().far(), known)) {
      return false;
    }
    boolean firstIsMiddle = meet.first().near().equals(follow.leg().far());
    Leg middle = firstIsMiddle ? meet.first() : meet.second();
    Leg other = firstIsMiddle ? meet.second() : meet.first();
    if (!middle.near().equals(follow.leg().far()) || !graph.isKnown(other.near(), known)) {
      return false;
    }
    ChooseEnd.Option turned =
        copy()
            .option(
                other, new Move.Meet(middle.reverse(), follow.leg()), stages.rows(), first, second);
    stages.add(
        new ChooseEnd(List.of(option(follow.leg(), meet, stages.rows(), first, second), turned)),
        second.rows());
    return true;
  }

  private ChooseEnd.Option option(
      Leg leg, Move.Meet meet, double inputRows, JoinOrder.State first, JoinOrder.State second) {
    Stages stages = new Stages(inputRows);
    List<MatchGraph.Condition> tested = new ArrayList<>(waiting);
    add(stages, new Move.Follow(leg), first);
    tested.removeAll(waiting);
    add(stages, meet, second);
    double passing =
        tested.stream().mapToDouble(MatchGraph.Condition::selectivity).reduce(1, (a, b) -> a * b);
    return new ChooseEnd.Option(leg, 1 + INTERSECTION * passing, stages.toPipeline());
  }

  private HashJoin hashJoin(List<Leg> chain) {
    Ref anchor = chain.get(0).near();
    Ref middle = chain.get(chain.size() - 1).far();
    Stages half = new Stages(1);
    List<Ref> made = new ArrayList<>();
    for (Leg leg : chain) {
      half.add(new Expand(leg, false), half.rows() * graph.fanOut(leg));
      Stream.of(leg.far(), leg.link().edge())
          .filter(
              variable ->
                  !variable.equals(middle) && (leg.keepsEdge() || variable.equals(leg.far())))
          .forEach(made::add);
      // The table outlasts the row, so what goes into it may depend on nothing else in the row.
      BitSet fixed = Ref.slots(made);
      fixed.set(anchor.slot());
      List<Term> conditions =
          take(
              condition ->
                  condition.term().isRepeatable()
                      && MatchGraph.covers(fixed, condition.term().reads()));
      if (!conditions.isEmpty()) {
        half.add(new Filter(conditions), half.rows());
      }
    }
    return new HashJoin(anchor, middle, half.toPipeline(), made);
  }

  /** Notes that some legs have been followed, and tests all that can be tested now. */
  private void filter(Stages stages, List<Leg> legs, double rows) {
    List<Term> conditions = new ArrayList<>();
    for (Leg leg : legs) {
      List<Term> edges = new ArrayList<>(List.of(leg.link().edge()));
      followed.stream().filter(leg.link()::conflictsWith).map(Link::edge).forEach(edges::add);
      if (edges.size() > 1) {
        conditions.add(new Term.Call(Constructs.DISJOINT, edges));
      }
      followed.add(leg.link());
      known.or(Ref.slots(List.of(leg.link().edge(), leg.far())));
    }
    conditions.addAll(takeReady());
    if (!conditions.isEmpty()) {
      stages.add(new Filter(conditions), rows);
    }
  }

  private List<Term> takeReady() {
    return take(condition -> MatchGraph.covers(known, condition.needs()));
  }

  private List<Term> take(Predicate<MatchGraph.Condition> wanted) {
    List<Term> terms = waiting.stream().filter(wanted).map(MatchGraph.Condition::term).toList();
    waiting.removeIf(wanted);
    return terms;
  }
}
