package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.QueryClient.await;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.TestLocation;
import dev.sediment.s3.S3MockServer;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Position;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/**
 * Three workers that join, leave, die and freeze under load. They keep two graphs of twelve
 * partitions each, one in a shared folder and one on S3. That is a mock, except in the profile
 * {@code seaweedfs}.
 */
class ClusterIT {
  private static final int ROUNDS = Boolean.getBoolean("sediment.soak") ? 5 : 1;
  private static final String FENCED = "dropping unflushed changes";

  private record Graph(String connector, Churn churn) {
    Graph(String name) {
      this(SharedBroker.uniqueName(name), new Churn(12));
    }
  }

  private final Graph onFile = new Graph("on-file");
  private final Graph onS3 = new Graph("on-s3");
  private final List<Graph> graphs = List.of(onFile, onS3);
  private final Cluster cluster =
      new Cluster(3, graphs.stream().map(Graph::connector).toList(), S3MockServer.environment());
  private final List<Worker> all = cluster.workers;
  private Map<Graph, TestLocation> locations;

  @Test
  void everyWorkerServesTheModelsGraph() throws Exception {
    all.subList(0, 2).forEach(Worker::launch);
    try (cluster;
        TestLocation folder = TestLocation.inFolder();
        TestLocation bucket = TestLocation.onS3()) {
      locations = Map.of(onFile, folder, onS3, bucket);
      all.subList(0, 2).forEach(Worker::awaitReady);
      graphs.forEach(this::create);

      churn();
      assertWhole();
      emptyDiskReadsNothingAgain();
      offsetsChangeThroughEveryWorker();

      all.forEach(Worker::kill);
      graphs.forEach(this::assertSound);
    }
  }

  private void create(Graph graph) {
    Map<String, String> settings = cluster.settings(graph.connector, graph.churn.topic);
    settings.putAll(locations.get(graph).settings());
    all.get(0).rest().put(graph.connector, settings);
  }

  private void churn() throws Exception {
    ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    Future<?> load =
        thread.scheduleWithFixedDelay(
            () -> graphs.forEach(graph -> graph.churn.send(24)), 0, 100, MILLISECONDS);
    try {
      all.get(2).launch();
      assertFollowing(all.subList(0, 2));
      all.get(2).awaitReady();
      settleOn(all);
      for (int round = 0; round < ROUNDS; round++) {
        freezeUntilFenced(anyWorker());
        Worker victim = anyWorker();
        victim.kill();
        settleOn(cluster.without(victim));
        victim.start();
        settleOn(all);
      }
      Worker leaving = anyWorker();
      leaving.stop();
      settleOn(cluster.without(leaving));
      assertThat(load).isNotDone();
    } finally {
      thread.shutdown();
      await().until(thread::isTerminated);
    }
  }

  /** A worker that happens to freeze with nothing unflushed has nothing to be fenced for. */
  private void freezeUntilFenced(Worker worker) throws Exception {
    for (int attempt = 0; attempt < 5; attempt++) {
      int logStart = worker.logText().length();
      Cluster.signal(worker, "STOP");
      settleOn(cluster.without(worker));
      Cluster.signal(worker, "CONT");
      settleOn(all);
      if (worker.logText().indexOf(FENCED, logStart) >= 0) {
        return;
      }
    }
    throw new AssertionError("The woken worker was never fenced; see " + worker.log());
  }

  private void emptyDiskReadsNothingAgain() {
    graphs.forEach(this::awaitDurable);
    Worker absent = all.stream().filter(worker -> !worker.isAlive()).findFirst().orElseThrow();
    cluster.replaceDisk(absent).start();
    cluster.awaitTasksOn(all);
    assertWhole();
    for (Graph graph : graphs) {
      if (cluster.runsTaskOf(absent, graph.connector)) {
        cluster.awaitHosts(
            List.of(absent), graph.connector, hosts -> assertThat(applied(hosts)).isZero());
      }
    }
  }

  /** Each worker takes a request to read the last five records of one partition again. */
  private void offsetsChangeThroughEveryWorker() {
    graphs.forEach(graph -> all.get(0).rest().request(graph.connector, "stop"));
    for (Graph graph : graphs) {
      cluster.awaitStopped(graph.connector);
      Map<TopicPartition, Long> ends = SharedBroker.endOffsets(graph.churn.topic);
      for (Worker worker : all) {
        TopicPartition partition = new TopicPartition(graph.churn.topic, all.indexOf(worker));
        Sink.setOffset(worker, graph.connector, partition, ends.get(partition) - 5).requireOk();
      }
    }
    for (Graph graph : graphs) {
      try (GraphStore replica = locations.get(graph).replica()) {
        assertThat(replica.positions().values().stream().mapToLong(Position::nextOffset).sum())
            .isEqualTo(graph.churn.sent() - 15);
      }
      all.get(0).rest().request(graph.connector, "resume");
    }
    // Until the replay is over, the graph is ahead of its positions.
    graphs.forEach(this::awaitDurable);
    for (Graph graph : graphs) {
      String route = "/v1/stats" + after(graph);
      cluster.awaitHosts(all, graph.connector, hosts -> hosts.forEach(host -> host.get(route)));
    }
    assertWhole();
  }

  private void settleOn(List<Worker> alive) {
    cluster.awaitTasksOn(alive);
    assertFollowing(alive);
  }

  /** Every host gets to see all that has been sent, and is true to the model wherever it stands. */
  private void assertFollowing(List<Worker> alive) {
    for (Graph graph : graphs) {
      String after = after(graph);
      cluster.awaitHosts(
          alive,
          graph.connector,
          hosts -> {
            for (QueryClient host : hosts) {
              host.get("/v1/stats" + after);
              graph.churn.assertTrueToItsPositions(host);
            }
          });
    }
  }

  private void assertWhole() {
    List<Worker> alive = all.stream().filter(Worker::isAlive).toList();
    for (Graph graph : graphs) {
      cluster.awaitHosts(
          alive,
          graph.connector,
          hosts -> {
            hosts.forEach(host -> host.send("GET", "/health", null).requireOk());
            hosts.forEach(graph.churn::assertServed);
          });
    }
  }

  private void awaitDurable(Graph graph) {
    Map<TopicPartition, Long> ends = SharedBroker.endOffsets(graph.churn.topic);
    await().until(() -> Topics.committed("connect-" + graph.connector).equals(ends));
  }

  private void assertSound(Graph graph) {
    assertThat(locations.get(graph).problems()).isEmpty();
    try (GraphStore replica = locations.get(graph).replica()) {
      assertThat(graph.churn.assertCommittedIn(replica)).isEqualTo(graph.churn.sent());
      assertThat(replica.stats().lastCompaction()).isNotNull();
    }
  }

  /** Returns a query string that waits for the newest record of each partition. */
  private static String after(Graph graph) {
    StringBuilder query = new StringBuilder("?counts=false");
    SharedBroker.endOffsets(graph.churn.topic)
        .forEach(
            (partition, end) -> {
              if (end > 0) {
                query.append(
                    "&after=%s:%s:%s".formatted(partition.topic(), partition.partition(), end - 1));
              }
            });
    return query.toString();
  }

  private static double applied(List<QueryClient> hosts) {
    return hosts.stream().mapToDouble(host -> Sink.records(host, "applied")).sum();
  }

  private Worker anyWorker() {
    return all.get(onFile.churn.random.nextInt(all.size()));
  }
}
