package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.eval.Evaluator;
import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.graph.NodeSource;
import dev.sediment.query.cypher.internal.graph.PropertyFinder;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Comparisons;
import dev.sediment.query.cypher.internal.value.Edge;
import dev.sediment.query.cypher.internal.value.Equivalence;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.query.internal.limits.Deadline;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Produces, once each, the nodes whose id or property equals one of several values. When it seeks
 * by an edge, it produces both ends of that edge.
 *
 * @param labels nodes with none of these may be left out
 * @param key the property, if it seeks by one
 * @param values a list of what is sought
 */
public record Seek(Ref node, Set<String> labels, By by, String key, Term values)
    implements Operator {
  /** What the values are. */
  public enum By {
    NODE,
    ID,
    PROPERTY,
    EDGE,
    EDGE_ID
  }

  @Override
  public String details() {
    String subject =
        switch (by) {
          case NODE -> "itself";
          case ID -> "its id";
          case PROPERTY -> key;
          case EDGE -> "its relationship";
          case EDGE_ID -> "its relationship's id";
        };
    return new Scan(node, labels).details() + " by " + subject + " in " + TermText.of(values);
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    GraphAccess graph = run.graph();
    Evaluator list = run.evaluator(values);
    Account account = run.newAccount();
    Function<Set<Object>, NodeSource> find =
        by == By.PROPERTY
            ? new PropertyFinder(graph, labels, key, run.newAccount())::find
            : keys -> NodeSource.of(nodesOf(graph, keys).iterator());
    return new NodeFanout(run, input, node, () -> find.apply(keys(list.get(), account)));
  }

  private static Set<Object> keys(@Nullable Object list, Account account) {
    if (!(Objects.requireNonNullElse(list, ListValue.EMPTY) instanceof ListValue items)) {
      throw ValueFaults.wrongType("The operator IN", "a list", list);
    }
    account.cover(4L * ValueSizes.HASH_ENTRY * items.size());
    Set<Object> keys = new LinkedHashSet<>();
    for (Object item : items) {
      // Null, NaN and what holds them equal nothing. For all else, equal and equivalent are the
      // same.
      if (Boolean.TRUE.equals(Comparisons.equal(item, item))) {
        keys.add(Equivalence.key(item));
      }
    }
    return keys;
  }

  /** A value of the wrong type equals nothing, and so finds nothing. */
  private Set<Node> nodesOf(GraphAccess graph, Set<Object> keys) {
    Set<Node> nodes = new LinkedHashSet<>();
    Consumer<String> addById = id -> Optional.ofNullable(graph.find(id)).ifPresent(nodes::add);
    for (Object sought : keys) {
      Deadline.checkInterrupt();
      if (by == By.NODE && sought instanceof Node same) {
        nodes.add(same);
      } else if (by == By.ID && sought instanceof String id) {
        addById.accept(id);
      } else if (by == By.EDGE && sought instanceof Edge edge) {
        nodes.addAll(List.of(edge.from(), edge.to()));
      } else if (by == By.EDGE_ID && sought instanceof String id) {
        graph
            .snapshot()
            .relationship(id)
            .ifPresent(edge -> List.of(edge.from(), edge.to()).forEach(addById));
      }
    }
    return nodes;
  }
}
