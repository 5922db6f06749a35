package dev.sediment.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.stack.Broker;
import dev.sediment.cli.stack.JsonClient;
import dev.sediment.cli.stack.Ports;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.cli.stack.StackException;
import dev.sediment.cli.stack.Waiting;
import dev.sediment.cli.stack.Worker;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The demo's broker, worker and connector. */
final class DemoStack implements AutoCloseable {
  private static final String CONNECTOR = "graph";

  private final Broker broker;
  private final Worker worker;
  private final DemoTopics topics;
  private final JsonClient queries;
  private final Map<String, String> settings;
  private boolean registered;

  /**
   * Prepares all three.
   *
   * @param connector the connector's settings, but for its broker, folder and port
   * @param partitions the topics that it reads, each with its number of partitions
   */
  DemoStack(
      DemoFolder folder,
      DemoPorts.Chosen ports,
      Map<String, String> connector,
      Map<String, Integer> partitions) {
    broker = new Broker(folder.broker(), ports.kafka());
    topics = new DemoTopics(broker.bootstrapServers(), partitions);
    worker =
        Worker.distributed(folder.worker(), broker.bootstrapServers(), topics.connectGroup())
            .port(ports.connect());
    queries = new JsonClient(URI.create("http://" + Ports.LOOPBACK + ":" + ports.query()));
    settings =
        SinkSettings.moved(connector, broker.bootstrapServers(), folder.store(), ports.query());
  }

  /** Starts all three, and returns when the connector answers queries. */
  void start() {
    broker.launch();
    worker.launch();
    broker.awaitReady();
    topics.prepare();
    worker.awaitReady();
    registered = true;
    register();
    Waiting.until(
        () -> {
          requireHealthy();
          return position().isPresent();
        },
        () -> "The connector did not start; see " + worker.log());
  }

  /** Waits until the store has applied all that the topics hold now. */
  void awaitCaughtUp(Terminal terminal) {
    long start = position().orElse(0L);
    long end = topics.totalOfEndOffsets();
    try (ProgressLine progress = terminal.progress("Applying", Math.max(0, end - start))) {
      for (long at = start; at < end; at = position().orElse(at)) {
        requireHealthy();
        progress.stepTo(at - start);
        Waiting.pause(Duration.ofMillis(100));
      }
    }
    Waiting.until(
        () -> {
          requireHealthy();
          return queries.send("GET", "/health", null).ok();
        },
        () -> "The connector is not ready: " + queries.send("GET", "/health", null).body());
  }

  void flush() {
    queries.send("POST", "/v1/admin/flush", null).requireOk();
  }

  /** Throws if the broker or the worker has died. */
  void requireAlive() {
    if (!broker.isAlive()) {
      throw new CommandException("the broker has stopped; see " + broker.log());
    } else if (!worker.isAlive()) {
      throw new CommandException("the Connect worker has stopped; see " + worker.log());
    }
  }

  /** Returns why the connector has failed, if it has and the worker can say so now. */
  Optional<String> failure() {
    try {
      return worker
          .rest()
          .failure(CONNECTOR)
          .map(trace -> "the connector failed: " + cause(trace) + " (see " + worker.log() + ")");
    } catch (StackException unreachable) {
      return Optional.empty();
    }
  }

  JsonClient queries() {
    return queries;
  }

  String bootstrapServers() {
    return broker.bootstrapServers();
  }

  Path workerLog() {
    return worker.log();
  }

  URI connectUri() {
    return worker.rest().uri();
  }

  /** Stops the worker first, which flushes the store and needs the broker to leave its groups. */
  @Override
  public void close() {
    // An interrupt is what asks for this, and must not cut it short.
    Thread.interrupted();
    try (broker;
        worker) {
      if (registered && broker.isAlive()) {
        worker.stop();
      }
      worker.kill();
      broker.stop();
    }
  }

  private void register() {
    JsonClient.Response answer =
        worker.rest().send("PUT", "/connectors/" + CONNECTOR + "/config", settings);
    if (answer.status() == 400) {
      String message = answer.json().path("message").asText();
      throw new CommandException(
          "Connect refused the configuration: "
              + message.replaceAll(
                  "^.*error\\(s\\):\\s*|\\s*You can also find the above list.*", ""));
    }
    answer.requireOk();
  }

  private void requireHealthy() {
    requireAlive();
    Optional<String> failure = failure();
    if (failure.isPresent()) {
      throw new CommandException(failure.get());
    }
  }

  /** Returns the sum of the store's positions in the demo's topics, if it answers. */
  private Optional<Long> position() {
    try {
      JsonNode stats = queries.send("GET", "/v1/stats?counts=false", null).requireOk().json();
      long total = 0;
      for (String topic : topics.names()) {
        for (JsonNode position : stats.path("positions").path(topic)) {
          total += position.asLong();
        }
      }
      return Optional.of(total);
    } catch (StackException notServing) {
      return Optional.empty();
    }
  }

  /** Picks the connector's own message out of a trace, where Connect wraps it in a general one. */
  static String cause(String trace) {
    String line =
        trace
            .lines()
            .filter(text -> !text.startsWith("\t") && !text.contains("unrecoverable exception"))
            .findFirst()
            .orElse("");
    return line.replaceFirst("^(Caused by: )?[\\w.$]+(Exception|Error): ", "");
  }
}
