package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.QueryClient.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.ConnectClient;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.delivery.Documents.Document;
import dev.sediment.integration.delivery.Documents.Source;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.TestLocation;
import dev.sediment.s3.S3MockServer;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Counts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/**
 * The documents of {@link ViewModelTest} on two real workers. They share a folder, or in the
 * profile {@code seaweedfs} a bucket on a real S3 server.
 */
class ViewClusterIT {
  private static final int ROUNDS = Boolean.getBoolean("sediment.soak") ? 10 : 1;

  private final String connector = SharedBroker.uniqueName("views");
  private final Cluster cluster = new Cluster(2, List.of(connector), S3MockServer.environment());
  private final List<Worker> both = cluster.workers;
  private TestLocation location;
  private DocumentTopics topics;
  private String deadLetters;

  @Test
  void bothWorkersServeTheGraphOfTheCurrentRows() throws Exception {
    try (cluster;
        TestLocation shared = TestLocation.inFolderOrOnRealS3()) {
      location = shared;
      both.forEach(Worker::launch);
      topics = new DocumentTopics();
      deadLetters = SharedBroker.newTopic("dead-letters", 1);
      topics.send(300);
      both.forEach(Worker::awaitReady);
      create();
      settleOn(both);

      for (int round = 0; round < ROUNDS; round++) {
        killAndRestart(cluster.replaceDisk(both.get(round % 2)));
        resetOffsets();
        killAndRestart(both.get(1 - round % 2));
      }
      aKeyInASecondPartitionIsBad();

      topics.send(topics.documents.addTombstonesForAllKeys());
      cluster.awaitHosts(
          both,
          connector,
          hosts -> assertThat(hosts).map(topics::assertServed).containsOnly(new Counts(0, 0, 0)));
      awaitDurable();
      both.forEach(Worker::kill);
      assertThat(assertCommitIsSound()).containsAllEntriesOf(topics.documents.ends());
    }
  }

  private void create() {
    Map<String, String> settings = cluster.settings(connector, "");
    settings.putAll(topics.settings());
    settings.putAll(location.settings());
    settings.put("errors.tolerance", "all");
    settings.put("errors.deadletterqueue.topic.name", deadLetters);
    settings.put("errors.deadletterqueue.context.headers.enable", "true");
    rest().put(connector, settings);
  }

  private void killAndRestart(Worker victim) {
    killWhileReading(victim);
    settleOn(cluster.without(victim));
    victim.launch();
    topics.send(200);
    victim.awaitReady();
    settleOn(both);
  }

  /** Kills a worker that has records in its MemTable, as far as its flush interval allows. */
  private void killWhileReading(Worker victim) {
    QueryClient query = cluster.query(victim, connector);
    double before = Sink.records(query, "applied");
    topics.send(200);
    await().until(() -> Sink.records(query, "applied") > before);
    victim.kill();
    topics.send(200);
    assertCommitIsSound();
  }

  private void resetOffsets() {
    topics.send(100);
    rest().request(connector, "stop");
    cluster.awaitStopped(connector);
    topics.model.resetFrom(assertCommitIsSound());
    rest().send("DELETE", "/connectors/" + connector + "/offsets", null).requireOk();
    assertThat(assertCommitIsSound()).isEmpty();
    rest().request(connector, "resume");
    settleOn(both);
  }

  /** Every other partition gets a record of the key, whichever task or worker reads it. */
  private void aKeyInASecondPartitionIsBad() {
    String key = "o1";
    Document home = topics.documents.addNewestOrder(key);
    topics.send(List.of(home));
    awaitServedBy(both);

    List<Document> strays = new ArrayList<>();
    for (int i = 1; i < Source.ORDERS.partitions; i++) {
      topics.documents.moveOrder(key, 1);
      strays.add(topics.documents.addNewestOrder(key));
    }
    topics.documents.moveOrder(key, 1);
    strays.forEach(topics.model::expectBad);
    topics.send(strays);
    awaitServedBy(both);
    assertThat(SharedBroker.endOffsets(deadLetters).values()).containsExactly((long) strays.size());

    List<String> causes =
        Topics.read(deadLetters, strays.size()).stream()
            .map(dead -> dead.headers().lastHeader("__connect.errors.exception.message").value())
            .map(cause -> new String(cause, UTF_8))
            .toList();
    assertThat(causes)
        .allSatisfy(
            cause -> assertThat(cause).contains(key, "partition " + home.partition().partition()));
    for (Document stray : strays) {
      String address =
          "partition %d, offset %d:".formatted(stray.partition().partition(), stray.offset());
      assertThat(causes).anyMatch(cause -> cause.contains(address));
    }
  }

  private void settleOn(List<Worker> alive) {
    cluster.awaitTasksOn(alive);
    topics.send(100);
    awaitServedBy(alive);
  }

  private void awaitServedBy(List<Worker> alive) {
    cluster.awaitHosts(
        alive,
        connector,
        hosts -> {
          assertThat(hosts).hasSameSizeAs(alive);
          hosts.forEach(topics::assertServed);
        });
  }

  private void awaitDurable() {
    await()
        .untilAsserted(
            () ->
                assertThat(Topics.committed("connect-" + connector))
                    .containsAllEntriesOf(topics.documents.ends()));
  }

  /** Checks the newest commit and holds it against the model, and returns its positions. */
  private Map<TopicPartition, Long> assertCommitIsSound() {
    assertThat(location.problems()).isEmpty();
    try (GraphStore replica = location.replica();
        Snapshot graph = replica.snapshot()) {
      topics.model.assertTrueTo(graph);
      return DocumentModel.positionsOf(graph);
    }
  }

  private ConnectClient rest() {
    return both.get(0).rest();
  }
}
