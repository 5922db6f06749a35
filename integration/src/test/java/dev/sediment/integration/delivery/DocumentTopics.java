package dev.sediment.integration.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.integration.delivery.Documents.Document;
import dev.sediment.integration.delivery.Documents.Source;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Counts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** {@link Documents} in topics of the shared broker, and their model held against a query port. */
final class DocumentTopics implements ModelledLoad {
  final Documents documents;
  final DocumentModel model;
  final Random random;

  DocumentTopics() {
    long seed = Long.getLong("sediment.seed", System.nanoTime());
    System.out.println("DocumentTopics runs with -Dsediment.seed=" + seed);
    documents = new Documents(seed, SharedBroker.uniqueName("documents"), false);
    random = new Random(seed + 1);
    model = new DocumentModel(documents);
    for (Source source : Source.values()) {
      SharedBroker.createTopic(new NewTopic(documents.topic(source), source.partitions, (short) 1));
    }
  }

  @Override
  public Map<String, String> settings() {
    return DocumentMappings.settings(documents);
  }

  @Override
  public void send(int count) {
    send(documents.addRandom(count));
  }

  void send(List<Document> added) {
    SharedBroker.sendAll(added.stream().map(DocumentTopics::record).toList());
  }

  @Override
  public int sent() {
    return documents.log().size();
  }

  @Override
  public long assertCommittedIn(GraphStore store) {
    try (Snapshot graph = store.snapshot()) {
      model.assertTrueTo(graph);
      return DocumentModel.positionsOf(graph).values().stream().mapToLong(next -> next).sum();
    }
  }

  @Override
  public void assertServedBy(QueryClient query) {
    query.awaitPositions(documents.ends());
    assertServed(query);
  }

  /**
   * Holds a server's graph against the model, and returns its counts. Throws an AssertionError for
   * a server that is only behind, and worse for one that is wrong at the positions that it has.
   */
  Counts assertServed(QueryClient query) {
    String id = query.send("POST", "/v1/snapshots", null).requireOk().json().get("id").asText();
    JsonNode stats = query.get("/v1/stats?snapshot=" + id);
    List<JsonNode> records = new ArrayList<>(query.list("/v1/entities?snapshot=" + id));
    records.addAll(query.list("/v1/relationships?snapshot=" + id));
    query.send("DELETE", "/v1/snapshots/" + id, null);

    Map<TopicPartition, Long> positions = new HashMap<>();
    for (TopicPartition partition : documents.partitions().keySet()) {
      JsonNode ofTopic = stats.get("positions").path(partition.topic());
      positions.put(partition, ofTopic.path(Integer.toString(partition.partition())).asLong());
    }
    Counts counts =
        new Counts(
            stats.get("entities").asLong(),
            stats.get("relationships").asLong(),
            stats.get("dangling").asLong());
    try {
      model.assertAt(positions, records, counts);
    } catch (AssertionError wrong) {
      throw new IllegalStateException("A snapshot differs from the model", wrong);
    }
    assertThat(positions).containsAllEntriesOf(documents.ends());
    return counts;
  }

  private static ProducerRecord<byte[], byte[]> record(Document document) {
    return new ProducerRecord<>(
        document.partition().topic(),
        document.partition().partition(),
        document.key().getBytes(UTF_8),
        document.row() == null ? null : document.row().toString().getBytes(UTF_8));
  }
}
