package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.QueryClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.TestLocation;
import dev.sediment.s3.S3MockServer;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.model.Counts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Kills a worker with SIGKILL while it ingests, flushes and compacts. After each kill, the last
 * commit must equal a model at its own offsets. The store is local, or in the profile {@code
 * seaweedfs} on a real S3 server.
 */
class CrashIT {
  private static final int KILLS = Boolean.getBoolean("sediment.soak") ? 100 : 2;

  private final Path folder = Folders.fresh("crash");
  private final Path store = folder.resolve("store");
  private final QueryClient query = new QueryClient();
  private TestLocation bucket;

  @BeforeEach
  void startS3() throws IOException {
    bucket = TestLocation.REAL_S3 ? TestLocation.onS3() : null;
  }

  @AfterEach
  void stopS3() throws Exception {
    if (bucket != null) {
      bucket.close();
    }
  }

  @Test
  void eventsTakeEffectExactlyOnce() throws IOException {
    Churn churn = new Churn(4);
    try (Worker worker = worker(churn)) {
      killRepeatedly(worker, churn, 6000, churn.random);
      finish(worker, churn);
    }
  }

  /** A row that the ledger had counted twice would leave something behind after its tombstone. */
  @Test
  void viewsCountEachRowExactlyOnce() throws IOException {
    DocumentTopics topics = new DocumentTopics();
    try (Worker worker = worker(topics)) {
      killRepeatedly(worker, topics, 2000, topics.random);
      topics.send(topics.documents.addTombstonesForAllKeys());
      assertThat(finish(worker, topics)).isEqualTo(new Counts(0, 0, 0));
    }
  }

  private void killRepeatedly(Worker worker, ModelledLoad load, int backlog, Random random) {
    long durable = 0;
    int whileFlushing = 0;
    int whileCompacting = 0;
    for (int kill = 0; kill < KILLS; kill++) {
      worker.launch();
      load.send((int) (durable + backlog - load.sent()));
      long target = durable + 1 + random.nextInt(backlog / 2);
      JsonNode seen =
          await()
              .pollInterval(Duration.ofMillis(20))
              .until(() -> query.get("/v1/stats?counts=false"), s -> applied(s) >= target);
      worker.kill();

      whileFlushing += seen.requiredAt("/storage/frozen").isEmpty() ? 0 : 1;
      whileCompacting += seen.requiredAt("/storage/compacting").asBoolean() ? 1 : 0;
      try (GraphStore reader = openChecked()) {
        long now = load.assertCommittedIn(reader);
        assertThat(now).isGreaterThanOrEqualTo(durable);
        durable = now;
      }
      System.out.printf(
          "Kill %s: %s records durable; %s kills in a flush and %s in a compaction so far%n",
          kill + 1, durable, whileFlushing, whileCompacting);
    }
  }

  /** Lets the worker take the remaining records and stop in order. Returns the graph's counts. */
  private Counts finish(Worker worker, ModelledLoad load) {
    worker.start();
    load.assertServedBy(query);
    worker.stop();
    try (GraphStore reader = openChecked();
        var graph = reader.snapshot()) {
      assertThat(load.assertCommittedIn(reader)).isEqualTo(load.sent());
      assertThat(reader.stats().lastCompaction()).isNotNull();
      return graph.counts();
    }
  }

  /** Verifies the files of the last commit, and opens it. */
  private GraphStore openChecked() {
    if (bucket != null) {
      assertThat(bucket.problems()).isEmpty();
      return bucket.replica();
    }
    assertThat(StoreTools.check(store).problems()).isEmpty();
    return GraphStore.follow(store);
  }

  private static long applied(JsonNode stats) {
    return stats
        .get("positions")
        .valueStream()
        .flatMap(JsonNode::valueStream)
        .mapToLong(JsonNode::asLong)
        .sum();
  }

  /** A standalone worker starts soonest, and a static member need not wait for its old session. */
  private Worker worker(ModelledLoad load) throws IOException {
    Properties connector = new Properties();
    connector.putAll(SharedBroker.sinkSettings("", store, query.port()));
    connector.putAll(load.settings());
    if (bucket != null) {
      connector.putAll(bucket.settings());
    }
    connector.put("name", SharedBroker.uniqueName("crash"));
    connector.put("memtable.flush.bytes", "32768");
    connector.put("compaction.segment.threshold", "2");
    connector.put("consumer.override.max.poll.records", "50");
    connector.put("consumer.override.group.instance.id", "crash");
    Path file = folder.resolve("sink.properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      connector.store(out, null);
    }
    Worker worker = Worker.standalone(folder, SharedBroker.bootstrapServers(), file);
    S3MockServer.environment().forEach(worker::env);
    return SharedBroker.onChosenKafka(worker);
  }
}
