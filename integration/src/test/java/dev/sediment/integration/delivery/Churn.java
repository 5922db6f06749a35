package dev.sediment.integration.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends seeded upserts, patches and deletes over a few hundred identities, and knows the graph that
 * any set of positions must give. Each record also adds a receipt that nothing overwrites, so that
 * a later change cannot hide its loss.
 */
final class Churn implements ModelledLoad {
  private static final int ENTITIES = 200;
  private static final int RELATIONSHIPS = 400;

  final String topic;
  final Random random;
  private final List<List<ObjectNode>> partitions = new ArrayList<>();
  private final Random events;
  private int sent;

  Churn(int partitionCount) {
    long seed = Long.getLong("sediment.seed", System.nanoTime());
    System.out.println("Churn runs with -Dsediment.seed=" + seed);
    events = new Random(seed);
    random = new Random(seed + 1);
    topic = SharedBroker.newTopic("churn", partitionCount);
    for (int i = 0; i < partitionCount; i++) {
      partitions.add(new ArrayList<>());
    }
  }

  @Override
  public Map<String, String> settings() {
    return Map.of("topics", topic);
  }

  @Override
  public synchronized int sent() {
    return sent;
  }

  @Override
  public synchronized void send(int count) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      ObjectNode event = nextEvent();
      String id = event.get("id").asText();
      int partition = Math.floorMod(id.hashCode(), partitions.size());
      partitions.get(partition).add(event);
      String value = "[%s,{\"id\":\"receipt:%s\",\"type\":\"receipt\"}]".formatted(event, sent++);
      records.add(
          new ProducerRecord<>(topic, partition, id.getBytes(UTF_8), value.getBytes(UTF_8)));
    }
    SharedBroker.sendAll(records);
  }

  @Override
  public void assertServedBy(QueryClient query) {
    query.awaitCaughtUp(topic);
    QueryClient.await().untilAsserted(() -> assertServed(query));
  }

  /** Throws an AssertionError for a server that is only behind, and worse for one that is wrong. */
  void assertServed(QueryClient query) {
    assertThat(assertTrueToItsPositions(query)).isEqualTo(sent());
  }

  /** Holds a server's graph against the model at its positions, and returns their sum. */
  long assertTrueToItsPositions(QueryClient query) {
    // A worker that is fenced steps back, so the comparison needs one snapshot.
    String id = query.send("POST", "/v1/snapshots", null).requireOk().json().get("id").asText();
    JsonNode stats = query.get("/v1/stats?snapshot=" + id);
    Map<String, String> graph = new TreeMap<>();
    Stream.of("/v1/entities?type=node&snapshot=", "/v1/relationships?snapshot=")
        .flatMap(route -> query.list(route + id).stream())
        .forEach(item -> graph.put(item.get("id").asText(), describe(item)));
    query.send("DELETE", "/v1/snapshots/" + id, null);
    Map<Integer, Long> positions = new HashMap<>();
    stats.at("/positions/" + topic).properties().stream()
        .forEach(p -> positions.put(Integer.valueOf(p.getKey()), p.getValue().asLong()));
    try {
      assertAt(positions, graph, stats.get("entities").asLong());
    } catch (AssertionError wrong) {
      throw new IllegalStateException("A snapshot differs from the model", wrong);
    }
    return positions.values().stream().mapToLong(p -> p).sum();
  }

  @Override
  public long assertCommittedIn(GraphStore store) {
    try (Snapshot snapshot = store.snapshot()) {
      Map<String, String> graph = new TreeMap<>();
      snapshot
          .entitiesByType("node")
          .forEach(e -> graph.put(e.id(), describe("", "", e.properties().toMap())));
      snapshot
          .relationships()
          .forEach(r -> graph.put(r.id(), describe(r.from(), r.to(), r.properties().toMap())));
      Map<Integer, Long> positions = new HashMap<>();
      snapshot
          .positions()
          .forEach((p, position) -> positions.put(p.number(), position.nextOffset()));
      assertAt(positions, graph, snapshot.entityCount());
      return positions.values().stream().mapToLong(p -> p).sum();
    }
  }

  private synchronized void assertAt(
      Map<Integer, Long> positions, Map<String, String> graph, long entities) {
    Map<String, ObjectNode> model = new HashMap<>();
    positions.forEach(
        (partition, next) ->
            partitions.get(partition).subList(0, next.intValue()).forEach(e -> apply(e, model)));
    Map<String, String> visible = new TreeMap<>();
    model.forEach(
        (id, record) -> {
          if (!record.has("from")
              || (model.containsKey(record.get("from").asText())
                  && model.containsKey(record.get("to").asText()))) {
            visible.put(id, describe(record));
          }
        });
    assertThat(graph).isEqualTo(visible);
    long nodes = model.values().stream().filter(record -> !record.has("from")).count();
    assertThat(entities - nodes)
        .as("receipts at %s", positions)
        .isEqualTo(positions.values().stream().mapToLong(p -> p).sum());
  }

  private ObjectNode nextEvent() {
    ObjectNode event = JsonNodeFactory.instance.objectNode();
    boolean entity = events.nextBoolean();
    int dice = events.nextInt(10);
    event.put("op", dice < 2 ? "delete" : dice < 4 ? "upsert" : "patch");
    event.put("kind", entity ? "entity" : "relationship");
    event.put("id", entity ? "n" + events.nextInt(ENTITIES) : "r" + events.nextInt(RELATIONSHIPS));
    if (dice >= 2) {
      event.put("type", entity ? "node" : "LINK");
      if (!entity) {
        event.put("from", "n" + events.nextInt(ENTITIES)).put("to", "n" + events.nextInt(ENTITIES));
      }
      ObjectNode properties = event.putObject("properties").put("p" + events.nextInt(8), sent);
      if (dice >= 8) {
        properties.putNull("p" + events.nextInt(8));
      }
    }
    return event;
  }

  private static void apply(ObjectNode event, Map<String, ObjectNode> model) {
    String op = event.get("op").asText();
    ObjectNode old = model.remove(event.get("id").asText());
    if (!op.equals("delete")) {
      ObjectNode record = event.deepCopy();
      ObjectNode properties = record.putObject("properties");
      if (op.equals("patch") && old != null) {
        properties.setAll((ObjectNode) old.get("properties"));
      }
      properties.setAll((ObjectNode) event.get("properties"));
      properties.removeNulls();
      model.put(event.get("id").asText(), record);
    }
  }

  private static String describe(JsonNode record) {
    Map<String, Object> properties = new HashMap<>();
    record.get("properties").properties().forEach(p -> properties.put(p.getKey(), p.getValue()));
    return describe(record.path("from").asText(), record.path("to").asText(), properties);
  }

  private static String describe(String from, String to, Map<String, Object> properties) {
    return from + ">" + to + new TreeMap<>(properties);
  }
}
