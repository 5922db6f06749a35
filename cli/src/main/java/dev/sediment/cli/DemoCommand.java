package dev.sediment.cli;

import dev.sediment.cli.demo.Demo;
import dev.sediment.cli.demo.DemoPorts;
import dev.sediment.cli.events.EventInput;
import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = {
      "Runs Kafka, Kafka Connect and the connector on this machine, and feeds them a graph.",
      "It serves until it is interrupted. Run again on the same folder, it resumes."
    },
    footer = {"  sediment demo", "  sediment demo --once --dir inventory --events hosts.jsonl"})
final class DemoCommand extends Subcommand {
  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description =
          "Holds Kafka's data and logs, and the store as DIR/store. Default: sediment-demo.")
  private Path directory = Path.of("sediment-demo");

  @Option(
      names = "--events",
      paramLabel = "FILE",
      arity = "1..*",
      description = "Feed these events, not the air-routes sample; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Option(names = "--once", description = "Flush and exit when the events are in.")
  private boolean once;

  @Option(names = "--port", paramLabel = "N", description = "The query API. Default: 8484.")
  private int port = 8484;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The broker. Default: 9092, or a free port if that is taken.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--connect-port",
      paramLabel = "N",
      description = "Connect's REST API. Default: 8083, or a free port if that is taken.")
  private @Nullable Integer connectPort;

  @Override
  void run(Terminal terminal) throws IOException {
    List<EventInput> inputs = EventInput.all(files, terminal.in());
    Demo.run(
        directory,
        inputs,
        new DemoPorts(port, kafkaPort, connectPort),
        once ? Demo.End.EXIT : Demo.End.SERVE,
        terminal);
  }
}
