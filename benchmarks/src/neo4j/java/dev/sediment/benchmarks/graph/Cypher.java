package dev.sediment.benchmarks.graph;

import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One change as a row for {@code UNWIND}.
 *
 * @param statement what to do with each {@code row}
 * @param row its parameters
 */
record Cypher(String statement, Map<String, Object> row) {
  private static final String ENDS = "MATCH (a:Entity {id: row.from}), (b:Entity {id: row.to}) ";

  static Cypher of(Change change) {
    if (change instanceof Change.UpsertEntity upsert) {
      return merge(upsert.entity(), "=");
    } else if (change instanceof Change.PatchEntity patch) {
      return merge(patch.entity(), "+=");
    } else if (change instanceof Change.UpsertRelationship upsert) {
      return merge(upsert.relationship(), "=");
    } else if (change instanceof Change.PatchRelationship patch) {
      return merge(patch.relationship(), "+=");
    } else if (change instanceof Change.DeleteEntity delete) {
      return new Cypher("MATCH (n:Entity {id: row.id}) DETACH DELETE n", Map.of("id", delete.id()));
    }
    Relationship gone = Relationship.parseDerivedId(EventKeys.of(change)).orElseThrow();
    return new Cypher(
        ENDS + "MATCH (a)-[r:" + gone.type() + "]->(b) DELETE r",
        Map.of("from", gone.from(), "to", gone.to()));
  }

  private static Cypher merge(Entity entity, String assignment) {
    Map<String, @Nullable Object> values = entity.properties().toMap();
    values.put("id", entity.id());
    values.put("type", entity.type());
    values.computeIfAbsent("class", absent -> entity.entityClass());
    values.computeIfAbsent("name", absent -> entity.name());
    values.computeIfAbsent("source", absent -> entity.source());
    return new Cypher(
        "MERGE (n:Entity {id: row.id}) SET n " + assignment + " row.values",
        Map.of("id", entity.id(), "values", values));
  }

  private static Cypher merge(Relationship relationship, String assignment) {
    Map<String, @Nullable Object> values = relationship.properties().toMap();
    values.computeIfAbsent("source", absent -> relationship.source());
    return new Cypher(
        ENDS + "MERGE (a)-[r:" + relationship.type() + "]->(b) SET r " + assignment + " row.values",
        Map.of("from", relationship.from(), "to", relationship.to(), "values", values));
  }
}
