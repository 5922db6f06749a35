package dev.sediment.benchmarks.graph;

import static java.util.Objects.requireNonNull;
import static org.neo4j.graphdb.Direction.INCOMING;
import static org.neo4j.graphdb.Direction.OUTGOING;

import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphalgo.BasicEvaluationContext;
import org.neo4j.graphalgo.GraphAlgoFactory;
import org.neo4j.graphalgo.PathFinder;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.PathExpanders;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;

/** Reads through Neo4j's Java API, in one transaction. */
final class Neo4jSearcher implements SearchableGraph.Searcher {
  private static final Label ENTITY = Label.label("Entity");

  private final Transaction transaction;
  private final PathFinder<Path> paths;

  Neo4jSearcher(GraphDatabaseService database) {
    transaction = database.beginTx();
    paths =
        GraphAlgoFactory.shortestPath(
            new BasicEvaluationContext(transaction, database),
            PathExpanders.forDirection(OUTGOING),
            Integer.MAX_VALUE);
  }

  @Override
  public Optional<Entity> entity(String id) {
    return Optional.ofNullable(node(id)).map(Neo4jSearcher::toEntity);
  }

  @Override
  public List<Relationship> hop(String id, Direction direction) {
    Node node = node(id);
    if (node == null) {
      return List.of();
    }
    try (var edges = node.getRelationships(direction == Direction.OUT ? OUTGOING : INCOMING)) {
      return edges.stream().map(Neo4jSearcher::toRelationship).toList();
    }
  }

  @Override
  public List<Entity> entities(String type) {
    try (ResourceIterator<Node> nodes = transaction.findNodes(ENTITY, "type", type)) {
      return nodes.stream().map(Neo4jSearcher::toEntity).toList();
    }
  }

  /**
   * A plain breadth-first search on numeric ids, which spares it the traversal framework's paths.
   */
  @Override
  @SuppressWarnings("removal")
  public long reach(String from, int depth) {
    Node start = node(from);
    if (start == null) {
      return 0;
    }
    LongHashSet seen = LongHashSet.newSetWith(start.getId());
    List<Node> level = List.of(start);
    for (int hops = 0; hops < depth; hops++) {
      List<Node> next = new ArrayList<>();
      for (Node near : level) {
        try (var edges = near.getRelationships(OUTGOING)) {
          for (var edge : edges) {
            if (seen.add(edge.getEndNodeId())) {
              next.add(edge.getEndNode());
            }
          }
        }
      }
      level = next;
    }
    return seen.size() - 1L;
  }

  @Override
  public int shortestPath(String from, String to) {
    Node start = node(from);
    Node end = node(to);
    Path path = start == null || end == null ? null : paths.findSinglePath(start, end);
    if (path == null) {
      return -1;
    }
    path.forEach(step -> step.getAllProperties());
    return path.length();
  }

  @Override
  public void close() {
    transaction.close();
  }

  private @Nullable Node node(String id) {
    return transaction.findNode(ENTITY, "id", id);
  }

  private static Entity toEntity(Node node) {
    Map<String, Object> values = new HashMap<>(node.getAllProperties());
    return new Entity(
        (String) requireNonNull(values.remove("id")),
        (String) requireNonNull(values.remove("type")),
        (String) values.remove("class"),
        (String) values.remove("name"),
        null,
        (String) values.remove("source"),
        0,
        PropertyMap.of(values));
  }

  private static Relationship toRelationship(org.neo4j.graphdb.Relationship edge) {
    Map<String, Object> values = new HashMap<>(edge.getAllProperties());
    return new Relationship(
        null,
        (String) edge.getStartNode().getProperty("id"),
        edge.getType().name(),
        (String) edge.getEndNode().getProperty("id"),
        (String) values.remove("source"),
        PropertyMap.of(values));
  }
}
