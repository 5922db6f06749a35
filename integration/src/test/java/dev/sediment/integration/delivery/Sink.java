package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.QueryClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.JsonClient.Response;
import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.WorkerInsides;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Entity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * One connector with the shipped settings and a short flush interval, by default on the shared
 * worker.
 */
final class Sink implements AutoCloseable {
  final String name = SharedBroker.uniqueName("sink");
  final Worker worker;
  final QueryClient query = new QueryClient();
  final Path store = Folders.fresh(name).resolve("store");
  final Map<String, String> settings;
  private final int logStart;

  Sink(String topics) {
    this(topics, SharedBroker.worker());
  }

  Sink(String topics, Worker worker) {
    this.worker = worker;
    logStart = worker.logText().length();
    settings = SharedBroker.sinkSettings(topics, store, query.port());
    settings.put("memtable.flush.interval.ms", "200");
    // A consumer that closes first waits for its last fetch.
    settings.put("consumer.override.fetch.max.wait.ms", "50");
  }

  Sink set(String key, String value) {
    settings.put(key, value);
    return this;
  }

  Sink unset(String key) {
    settings.remove(key);
    return this;
  }

  /** Keeps the store in {@link #sharedFolder}. */
  Sink shareFolder() {
    return set("store.shared.uri", sharedFolder().toUri().toString());
  }

  Path sharedFolder() {
    return store.resolveSibling("shared");
  }

  /** Creates the connector without ever starting a task. */
  Sink createStopped() {
    var request = Map.of("name", name, "config", settings, "initial_state", "STOPPED");
    worker.rest().send("POST", "/connectors", request).requireOk();
    worker.rest().awaitState(name, "STOPPED");
    return this;
  }

  /** Creates the connector or gives it the current settings, without waiting. */
  Sink submit() {
    worker.rest().put(name, settings);
    return this;
  }

  Sink start() {
    submit();
    worker.rest().awaitRunning(name, 1);
    query.awaitReady();
    return this;
  }

  void stop() {
    stopTasks();
    Topics.awaitEmpty(group());
  }

  /** Stops the connector, without waiting for its group. */
  void stopTasks() {
    worker.rest().request(name, "stop");
    worker.rest().awaitState(name, "STOPPED");
    await().until(() -> worker.rest().status(name).get("tasks").isEmpty());
  }

  /** Restarts the task, and returns when the new one has started. */
  Sink restart() {
    return awaitNextTask(() -> worker.rest().restart(name));
  }

  /** Gives a running or failed task changed settings, and returns when the new one has started. */
  Sink reconfigure() {
    return awaitNextTask(this::submit);
  }

  /** The old task may go on answering queries, so only the log tells the two apart. */
  private Sink awaitNextTask(Runnable request) {
    long before = taskStarts();
    request.run();
    await().until(() -> taskStarts() > before);
    return this;
  }

  private long taskStarts() {
    String started = "{id=" + name + "-0} Sink task finished initialization and start";
    return log().lines().filter(line -> line.contains(started)).count();
  }

  void pause() {
    worker.rest().request(name, "pause");
    await().until(() -> taskState().equals("PAUSED"));
  }

  /** Resumes a stopped or paused connector, without waiting. */
  Sink resume() {
    worker.rest().request(name, "resume");
    return this;
  }

  String awaitFailure() {
    return worker.rest().awaitFailure(name);
  }

  String taskState() {
    return worker.rest().status(name).at("/tasks/0/state").asText();
  }

  Response resetOffsets() {
    return worker.rest().send("DELETE", "/connectors/" + name + "/offsets", null);
  }

  Response setOffset(String topic, int partition, Long offset) {
    return setOffset(worker, name, new TopicPartition(topic, partition), offset);
  }

  static Response setOffset(Worker worker, String name, TopicPartition partition, Long offset) {
    Map<String, Object> entry = new HashMap<>();
    entry.put(
        "partition",
        Map.of("kafka_topic", partition.topic(), "kafka_partition", partition.partition()));
    entry.put("offset", offset == null ? null : Map.of("kafka_offset", offset));
    return worker
        .rest()
        .send("PATCH", "/connectors/" + name + "/offsets", Map.of("offsets", List.of(entry)));
  }

  String group() {
    return "connect-" + name;
  }

  List<String> members() {
    return Topics.members(group());
  }

  Map<TopicPartition, Long> committed() {
    return Topics.committed(group());
  }

  /** Waits until the group has no lag, so all of the topic is durable. */
  Sink awaitCommitted(String topic) {
    Map<TopicPartition, Long> ends = SharedBroker.endOffsets(topic);
    await()
        .failFast(() -> assertThat(worker.rest().failure(name)).isEmpty())
        .untilAsserted(() -> assertThat(committed()).containsAllEntriesOf(ends));
    return this;
  }

  List<String> ids() {
    return query.list("/v1/entities").stream().map(entity -> entity.get("id").asText()).toList();
  }

  /** Returns the entities of the last commit, read from the folder. */
  List<String> durableIds() {
    try (GraphStore reader = GraphStore.follow(store);
        Snapshot graph = reader.snapshot()) {
      return graph.entities().map(Entity::id).toList();
    }
  }

  /** Returns the body of {@code /health} if its status is 503, and otherwise nothing. */
  String notReadyReason() {
    Response health = query.send("GET", "/health", null);
    return health.status() == 503 ? health.body() : "";
  }

  /** Returns the details of the warnings in {@code /v1/stats}, by their codes. */
  Map<String, String> warnings() {
    Map<String, String> warnings = new HashMap<>();
    query
        .stats()
        .required("warnings")
        .forEach(each -> warnings.put(each.get("code").asText(), each.get("detail").asText()));
    return warnings;
  }

  /** Returns a sample of {@code /metrics}, given as its name with any labels. */
  double metric(String sample) {
    return metric(query, sample);
  }

  private static double metric(QueryClient query, String sample) {
    String text = query.send("GET", "/metrics", null).requireOk().body();
    return text.lines()
        .filter(line -> line.startsWith(sample + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(sample.length())))
        .findFirst()
        .orElseThrow(() -> new AssertionError(sample + " is not in:\n" + text));
  }

  double records(String outcome) {
    return records(query, outcome);
  }

  static double records(QueryClient query, String outcome) {
    return metric(query, "sediment_records_total{outcome=\"" + outcome + "\"}");
  }

  /**
   * Waits until the first task's metrics in JMX pass a check. Connect 4.0 has no plugin metrics, so
   * on such a worker this checks nothing.
   */
  void awaitJmx(Consumer<Map<String, String>> check) {
    String version =
        worker.rest().send("GET", "/", null).requireOk().json().get("version").asText();
    if (!version.startsWith("4.0.")) {
      await().untilAsserted(() -> check.accept(WorkerInsides.metrics(worker, name)));
    }
  }

  /** Returns what the worker has logged since this object was created. */
  String log() {
    return worker.logText().substring(logStart);
  }

  /** Moves the store's folder away, and returns where to. */
  Path loseStore() throws IOException {
    return Files.move(store, Folders.fresh(name).resolve("lost"));
  }

  @Override
  public void close() {
    worker.rest().delete(name);
  }
}
