package dev.sediment.query.cypher.model;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.List;

/**
 * A path in the result of a query. Relationship {@code i} connects the entities {@code i} and
 * {@code i + 1}, and may point in either direction.
 *
 * @param entities the entities in order; there is one more than there are relationships
 * @param relationships the relationships in order; empty for a path of one entity
 */
public record CypherPath(List<Entity> entities, List<Relationship> relationships) {
  /** Copies the lists. */
  public CypherPath {
    entities = List.copyOf(entities);
    relationships = List.copyOf(relationships);
  }
}
