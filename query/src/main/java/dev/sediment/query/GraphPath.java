package dev.sediment.query;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.List;

/**
 * A path through the graph, as {@link Traversal#shortestPath} returns it.
 *
 * @param entities the entities in order, including the start and the end
 * @param relationships one fewer than the entities; relationship {@code i} connects the entities
 *     {@code i} and {@code i + 1}
 */
public record GraphPath(List<Entity> entities, List<Relationship> relationships) {
  /** Copies the lists. */
  public GraphPath {
    entities = List.copyOf(entities);
    relationships = List.copyOf(relationships);
  }
}
