package dev.sediment.cli.stack;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;

/**
 * A stock Kafka Connect worker that loads Sediment from its plugin folder. Its settings are those
 * of the shipped example, moved to its own ports and folder and tuned to start quickly. It may be
 * launched before its broker serves.
 */
public final class Worker extends KafkaProcess<Worker> {
  private final String mainClass;
  private final String example;
  private final Map<String, String> placement;
  private final List<String> arguments;
  private final List<Path> pluginPath = new ArrayList<>();
  private ConnectClient rest = client(Ports.free());

  private Worker(
      Path directory,
      String mainClass,
      String example,
      Map<String, String> placement,
      List<String> arguments) {
    super("worker", directory);
    this.mainClass = "org.apache.kafka.connect.cli." + mainClass;
    this.example = example;
    this.placement = placement;
    this.arguments = arguments;
  }

  /** Prepares a member of a cluster. Workers with the same group name form one cluster. */
  public static Worker distributed(Path directory, String bootstrapServers, String group) {
    Map<String, String> placement = new HashMap<>();
    placement.put("bootstrap.servers", bootstrapServers);
    placement.put("group.id", group);
    placement.put("config.storage.topic", group + "-configs");
    placement.put("offset.storage.topic", group + "-offsets");
    placement.put("status.storage.topic", group + "-status");
    placement.put("offset.storage.partitions", "1");
    placement.put("status.storage.partitions", "1");
    placement.put("scheduled.rebalance.max.delay.ms", "0");
    placement.put("heartbeat.interval.ms", "1000");
    return new Worker(
        directory, "ConnectDistributed", "connect-distributed.properties", placement, List.of());
  }

  /** Prepares a standalone worker, which starts the connectors in these files. */
  public static Worker standalone(Path directory, String bootstrapServers, Path... connectors) {
    List<String> files = new ArrayList<>();
    for (Path connector : connectors) {
      files.add(connector.toAbsolutePath().toString());
    }
    Map<String, String> placement =
        Map.of("bootstrap.servers", bootstrapServers, "offset.storage.file.filename", "offsets");
    return new Worker(
        directory, "ConnectStandalone", "connect-standalone.properties", placement, files);
  }

  /** Serves Connect's REST API on this port, not on a free one. */
  public Worker port(int port) {
    rest = client(port);
    return this;
  }

  /** Adds a folder of further plugins to {@code plugin.path}. */
  public Worker addPluginPath(Path folder) {
    pluginPath.add(folder.toAbsolutePath());
    return this;
  }

  /** Returns a client of its REST API. */
  public ConnectClient rest() {
    return rest;
  }

  /** Returns the name that it has in a connector's status. */
  public String id() {
    return rest.uri().getAuthority();
  }

  @Override
  Worker self() {
    return this;
  }

  @Override
  String mainClass() {
    return mainClass;
  }

  @Override
  Map<String, String> defaults() throws IOException {
    Properties shipped = new Properties();
    try (InputStream in = Files.newInputStream(Installation.config(example))) {
      shipped.load(in);
    }
    Map<String, String> all = new HashMap<>();
    shipped.stringPropertyNames().forEach(key -> all.put(key, shipped.getProperty(key)));
    all.putAll(placement);
    all.put("listeners", rest.uri().toString());
    all.put("rest.advertised.host.name", Ports.LOOPBACK);
    all.put(
        "plugin.path",
        Installation.pluginPath()
            + pluginPath.stream().map(folder -> "," + folder).collect(Collectors.joining()));
    // Notice the broker as soon as it is up, but wait long for it on a busy machine.
    all.put("reconnect.backoff.max.ms", "200");
    all.put("default.api.timeout.ms", "240000");
    // A killed worker's partitions are free again after this long.
    all.put("consumer.session.timeout.ms", "10000");
    all.put("consumer.heartbeat.interval.ms", "1000");
    return all;
  }

  @Override
  List<String> defaultJvmOptions() {
    return List.of("-Xms256m", "-Xmx1g");
  }

  @Override
  List<String> arguments() {
    return arguments;
  }

  @Override
  boolean ready() {
    return rest.serves();
  }

  private static ConnectClient client(int port) {
    return new ConnectClient(URI.create("http://" + Ports.LOOPBACK + ":" + port));
  }
}
