package dev.sediment.query;

/**
 * A way through the graph.
 *
 * @param entities from the start to the end, both included
 * @param relationships one fewer; each joins the entities at its own index and the next
 */
public record GraphPath(List<Entity> entities, List<Relationship> relationships) {
  /** Copies the lists. */
  public GraphPath {
    entities = List.copyOf(entities);
    relationships = List.copyOf(relationships);
  }
}
