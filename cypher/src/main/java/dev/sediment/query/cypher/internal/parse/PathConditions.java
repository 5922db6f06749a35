package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.function.GraphFunctions;
import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Pushes conditions such as {@code all(r IN relationships(p) WHERE r.open)} down into the
 * relationship pattern, so that a search stops at the first hop that fails. In any other condition
 * on a path, the path variable is replaced by its definition.
 */
final class PathConditions {
  private final Clause.Match match;
  private final List<Binding> paths;
  private final List<Link> links;
  private final List<Term> conditions = new ArrayList<>();

  private PathConditions(Clause.Match match, List<Binding> paths) {
    this.match = match;
    this.paths = paths;
    links = new ArrayList<>(match.links());
  }

  static Clause.Match apply(Clause.Match match, List<Binding> paths) {
    PathConditions sorted = new PathConditions(match, paths);
    match.conditions().forEach(sorted::add);
    return new Clause.Match(
        List.copyOf(match.nodes()), List.copyOf(sorted.links), List.copyOf(sorted.conditions));
  }

  private void add(Term condition) {
    if (condition instanceof Term.Quantified loop && moveIntoLink(loop)) {
      return;
    }
    Term defined = condition;
    BitSet reads = condition.reads();
    for (Binding path : paths) {
      if (reads.get(path.variable().slot())) {
        defined = new Term.Let(path.variable(), path.value(), defined);
      }
    }
    conditions.add(defined);
  }

  private boolean moveIntoLink(Term.Quantified loop) {
    boolean ofNodes = loop.list().calls(GraphFunctions.NODES);
    Term edges =
        ofNodes || loop.list().calls(GraphFunctions.RELATIONSHIPS)
            ? onlyLinkOf(loop.list().parts().get(0))
            : loop.list();
    int index = links.stream().<Term>map(Link::edge).toList().indexOf(edges);
    Link link = index < 0 ? null : links.get(index);
    if (link == null
        || link.repeat() == null
        || !isKnownBefore(link, loop.condition())
        || (loop.quantifier() != Term.Quantifier.ALL
            && loop.quantifier() != Term.Quantifier.NONE)) {
      return false;
    }
    Term test =
        loop.quantifier() == Term.Quantifier.ALL
            ? loop.condition()
            : Term.call(Constructs.NOT, loop.condition());
    links.set(
        index,
        link.withCondition(
            new Term.Let(
                loop.item(), ofNodes ? link.repeat().stepNode() : link.repeat().stepEdge(), test)));
    if (ofNodes) {
      // A search may start at either end, and tests only the nodes that it reaches.
      conditions.add(new Term.Let(loop.item(), link.left(), test));
      conditions.add(new Term.Let(loop.item(), link.right(), test));
    }
    return true;
  }

  /** Returns the edges of a named path that has one link. */
  private Term onlyLinkOf(Term path) {
    return paths.stream()
        .filter(each -> each.variable().equals(path) && each.value().parts().size() == 2)
        .map(each -> each.value().parts().get(1))
        .findAny()
        .orElse(Term.Constant.NULL);
  }

  /** Shortest paths are searched last, when every node is known. */
  private boolean isKnownBefore(Link link, Term test) {
    BitSet unknown = Ref.slots(match.sets());
    paths.forEach(path -> unknown.set(path.variable().slot()));
    if (link.isShortest()) {
      unknown.andNot(Ref.slots(match.nodes()));
    }
    return test.isRepeatable() && !test.reads().intersects(unknown);
  }
}
