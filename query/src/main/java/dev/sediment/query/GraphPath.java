package dev.sediment.query;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.List;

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
