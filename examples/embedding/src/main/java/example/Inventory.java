package example;

import dev.sediment.query.cypher.Cypher;
import dev.sediment.query.gremlin.SnapshotGraph;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.file.Path;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;

/** Writes a small graph without Kafka, and reads it in Java, openCypher and Gremlin. */
public final class Inventory {
  private Inventory() {}

  public static void main(String[] args) {
    Path folder = Path.of(args[0]);

    try (GraphStore store = GraphStore.open(folder)) {
      store.write(
          WriteBatch.builder()
              .upsert(
                  Entity.of("host:web-1", "host").withProperties(PropertyMap.of(Map.of("cpus", 4))))
              .upsert(Entity.of("service:api", "service"))
              .upsert(Entity.of("service:db", "service").withName("orders"))
              .upsert(Relationship.of("host:web-1", "RUNS", "service:api"))
              .upsert(Relationship.of("service:api", "USES", "service:db"))
              .build());
    } // Closing the store flushes it, which makes the write durable.

    try (GraphStore store = GraphStore.open(folder);
        Snapshot graph = store.snapshot()) {
      graph.outgoing("host:web-1").forEach(runs -> System.out.println("web-1 runs " + runs.to()));

      Cypher.on(graph)
          .run("MATCH (h:host)-[*]->({name: $name}) RETURN h.id, h.cpus", Map.of("name", "orders"))
          .rows()
          .forEach(row -> System.out.println("orders is needed by " + row));

      GraphTraversalSource g = SnapshotGraph.of(graph).traversal();
      System.out.println("web-1 needs " + g.V("host:web-1").out().out().values("name").toList());
    }
  }
}
