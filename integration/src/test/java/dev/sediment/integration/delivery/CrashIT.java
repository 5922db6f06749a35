package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.QueryClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreTools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/** Kills a worker with SIGKILL while it ingests, flushes and compacts. */
class CrashIT {
  private static final int KILLS = Boolean.getBoolean("sediment.soak") ? 100 : 3;
  private static final int BACKLOG = 6000;

  @Test
  void everyCommitAndTheFinalGraphEqualTheModel() throws IOException {
    Churn churn = new Churn(4);
    Path folder = Folders.fresh("crash");
    Path store = folder.resolve("store");
    QueryClient query = new QueryClient();
    long durable = 0;
    int whileFlushing = 0;
    int whileCompacting = 0;
    try (Worker worker = worker(folder, churn.topic, store, query)) {
      for (int kill = 0; kill < KILLS; kill++) {
        worker.launch();
        churn.send((int) (durable + BACKLOG - churn.sent()));
        long target = durable + 1 + churn.random.nextInt(BACKLOG / 2);
        JsonNode seen =
            await()
                .pollInterval(Duration.ofMillis(20))
                .until(() -> query.get("/v1/stats?counts=false"), s -> applied(s) >= target);
        worker.kill();

        whileFlushing += seen.requiredAt("/storage/frozen").isEmpty() ? 0 : 1;
        whileCompacting += seen.requiredAt("/storage/compacting").asBoolean() ? 1 : 0;
        assertThat(StoreTools.check(store).problems()).isEmpty();
        try (GraphStore reader = GraphStore.follow(store)) {
          long now = churn.assertCommittedIn(reader);
          assertThat(now).isGreaterThanOrEqualTo(durable);
          durable = now;
        }
        System.out.printf(
            "Kill %s: %s records durable; %s kills in a flush and %s in a compaction so far%n",
            kill + 1, durable, whileFlushing, whileCompacting);
      }
      worker.start();
      churn.assertServedBy(query);
      worker.stop();
    }
    assertThat(StoreTools.check(store).problems()).isEmpty();
    try (GraphStore reader = GraphStore.follow(store)) {
      assertThat(churn.assertCommittedIn(reader)).isEqualTo(churn.sent());
      assertThat(reader.stats().lastCompaction()).isNotNull();
    }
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
  private static Worker worker(Path folder, String topic, Path store, QueryClient query)
      throws IOException {
    Properties connector = new Properties();
    connector.putAll(SharedBroker.sinkSettings(topic, store, query.port()));
    connector.put("name", SharedBroker.uniqueName("crash"));
    connector.put("memtable.flush.bytes", "32768");
    connector.put("compaction.segment.threshold", "2");
    connector.put("consumer.override.max.poll.records", "50");
    connector.put("consumer.override.group.instance.id", "crash");
    Path file = folder.resolve("sink.properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      connector.store(out, null);
    }
    return Worker.standalone(folder, SharedBroker.bootstrapServers(), file);
  }
}
