package dev.sediment.cli.stack;

import static java.util.Map.entry;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;

/** A KRaft cluster of one node, which is both broker and controller. */
public final class Broker extends KafkaProcess<Broker> {
  private final int port;
  private final int controllerPort = Ports.free();

  /** Prepares one on a free port. It formats the folder, or resumes from what that holds. */
  public Broker(Path directory) {
    this(directory, Ports.free());
  }

  /** Prepares one on this port. */
  public Broker(Path directory, int port) {
    super("broker", directory);
    this.port = port;
  }

  /** Returns the address for clients, which is known before it starts. */
  public String bootstrapServers() {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  Broker self() {
    return this;
  }

  @Override
  String mainClass() {
    return "kafka.Kafka";
  }

  @Override
  Map<String, String> defaults() {
    String controller = Ports.LOOPBACK + ":" + controllerPort;
    return Map.ofEntries(
        entry("process.roles", "broker,controller"),
        entry("node.id", "1"),
        entry("controller.quorum.voters", "1@" + controller),
        entry("controller.listener.names", "CONTROLLER"),
        entry("listeners", "PLAINTEXT://" + bootstrapServers() + ",CONTROLLER://" + controller),
        // Relative, because a comma in the folder's name would split the list.
        entry("log.dirs", "data"),
        entry("offsets.topic.num.partitions", "1"),
        entry("offsets.topic.replication.factor", "1"),
        entry("transaction.state.log.num.partitions", "1"),
        entry("transaction.state.log.replication.factor", "1"),
        entry("transaction.state.log.min.isr", "1"),
        entry("share.coordinator.state.topic.num.partitions", "1"),
        entry("share.coordinator.state.topic.replication.factor", "1"),
        entry("share.coordinator.state.topic.min.isr", "1"),
        entry("group.initial.rebalance.delay.ms", "0"),
        entry("group.min.session.timeout.ms", "1000"),
        entry("broker.heartbeat.interval.ms", "500"),
        entry("log.cleaner.dedupe.buffer.size", "4194304"),
        entry("log.index.size.max.bytes", "1048576"),
        entry("message.max.bytes", "20971520"),
        entry("num.network.threads", "2"),
        entry("num.io.threads", "4"));
  }

  @Override
  List<String> defaultJvmOptions() {
    return List.of(
        "-Xms256m",
        "-Xmx512m",
        "-D" + Tether.LOG_DIR + "=data",
        "-D" + Tether.CLUSTER_ID + "=" + Uuid.randomUuid());
  }

  @Override
  List<String> arguments() {
    return List.of();
  }

  /** A broker opens its port only once the controller has unfenced it. */
  @Override
  boolean ready() {
    return Ports.accepts(port);
  }
}
