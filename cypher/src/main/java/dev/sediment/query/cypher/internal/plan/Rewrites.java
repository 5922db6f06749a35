package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Moves work between clauses, to where there are fewer rows or the planner has more choices. */
final class Rewrites {
  private final List<Clause> clauses = new ArrayList<>();

  private Rewrites() {}

  static List<Clause> apply(List<Clause> given) {
    Rewrites result = new Rewrites();
    for (Clause clause : given) {
      if (clause instanceof Clause.Match match) {
        result.addMatch(match);
      } else if (clause instanceof Clause.Where where) {
        result.addWhere(where);
      } else if (clause instanceof Clause.Page page) {
        result.addPage(page);
      } else if (!(clause instanceof Clause.Compute compute && compute.bindings().isEmpty())) {
        result.clauses.add(clause);
      }
    }
    return result.clauses;
  }

  /** Two patterns in a row become one, so that the planner may start in either. */
  private void addMatch(Clause.Match match) {
    if (fromEnd(0) instanceof Clause.Match first
        && takesMore(first)
        && match.isRepeatable()
        && first.sets().size() + match.sets().size() <= JoinOrder.SEARCHED_WIDELY) {
      clauses.set(
          clauses.size() - 1,
          new Clause.Match(
              concat(first.nodes(), match.nodes()),
              concat(first.links(), match.links()),
              concat(first.conditions(), match.conditions())));
    } else {
      clauses.add(match);
    }
  }

  /**
   * A condition joins the last pattern, if nothing in between sets what it reads or merges rows.
   */
  private void addWhere(Clause.Where where) {
    List<Term> staying = new ArrayList<>();
    for (Term condition : where.condition().conjuncts()) {
      BitSet reads = condition.reads();
      int back = 0;
      while (fromEnd(back) instanceof Clause.OrderBy
          || (fromEnd(back) instanceof Clause.Compute compute
              && !Ref.slots(compute.sets()).intersects(reads))) {
        back++;
      }
      if (condition.isRepeatable()
          && fromEnd(back) instanceof Clause.Match match
          && takesMore(match)) {
        clauses.set(
            clauses.size() - 1 - back,
            new Clause.Match(
                match.nodes(), match.links(), concat(match.conditions(), List.of(condition))));
      } else {
        staying.add(condition);
      }
    }
    if (!staying.isEmpty()) {
      clauses.add(new Clause.Where(Term.join(Term.Connective.AND, staying)));
    }
  }

  /**
   * Of the columns before a {@code LIMIT}, each is computed only when a sort key wants it, or else
   * after the limit.
   */
  private void addPage(Clause.Page page) {
    Clause.OrderBy order = fromEnd(0) instanceof Clause.OrderBy sorted ? sorted : null;
    if (order == null || page.limit() == null || !(fromEnd(1) instanceof Clause.Compute compute)) {
      clauses.add(page);
      return;
    }
    List<Binding> waiting = new ArrayList<>(compute.bindings());
    List<Clause.SortKey> keys = new ArrayList<>();
    for (Clause.SortKey key : order.keys()) {
      Term value = key.value();
      BitSet reads = value.reads();
      for (Binding binding : List.copyOf(waiting)) {
        if (reads.get(binding.variable().slot())) {
          value = new Term.Let(binding.variable(), binding.value(), value);
          waiting.remove(binding);
        }
      }
      keys.add(new Clause.SortKey(value, key.descending()));
    }
    clauses.subList(clauses.size() - 2, clauses.size()).clear();
    clauses.addAll(List.of(new Clause.OrderBy(keys), page, new Clause.Compute(waiting)));
  }

  private @Nullable Clause fromEnd(int back) {
    return back < clauses.size() ? clauses.get(clauses.size() - 1 - back) : null;
  }

  /**
   * A condition on a shortest path changes which path is found, so a later one must not join it.
   */
  private static boolean takesMore(Clause.Match match) {
    return match.isRepeatable() && match.links().stream().noneMatch(Link::isShortest);
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
