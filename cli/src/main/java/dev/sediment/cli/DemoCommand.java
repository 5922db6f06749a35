package dev.sediment.cli;

import dev.sediment.cli.demo.Demo;
import dev.sediment.cli.demo.DemoPorts;
import dev.sediment.cli.demo.MappedDemo;
import dev.sediment.cli.events.EventInput;
import dev.sediment.cli.samples.MappingConfig;
import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = {
      "Runs Kafka, Kafka Connect and the connector on this machine, and loads a graph.",
      "It serves queries until you press Ctrl-C. A later run in the same folder resumes."
    },
    footer = {
      "  sediment demo",
      "  sediment demo --once --dir inventory --events hosts.jsonl",
      "  sediment demo --events nodes.csv --events edges.csv",
      "  sediment demo --config draft.json --samples books.jsonl loans.jsonl"
    })
final class DemoCommand extends Subcommand {
  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description =
          "The folder for Kafka's data and logs, and for the store in DIR/store."
              + " Default: sediment-demo.")
  private Path directory = Path.of("sediment-demo");

  @Option(
      names = "--events",
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Load these JSON, CSV or GraphML files instead of the air-routes sample."
              + " Repeatable; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "CONFIG",
      description = "A connector's configuration, as JSON or properties, to run on --samples.")
  private @Nullable Path config;

  @Option(
      names = "--samples",
      paramLabel = "FILE",
      arity = "1..*",
      description = "Sample records in JSON, as for map; - is standard input.")
  private List<String> samples = new ArrayList<>();

  @Mixin private SampleFlags sampleFlags;

  @Option(names = "--once", description = "Exit as soon as all input is applied and flushed.")
  private boolean once;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port of the query API and the console. Default: 8484.")
  private int port = 8484;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The broker's port. Default: 9092, or a free port if that is taken.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--connect-port",
      paramLabel = "N",
      description =
          "The port of Connect's REST API. Default: 8083, or a free port if that is taken.")
  private @Nullable Integer connectPort;

  @Override
  void run(Terminal terminal) throws IOException {
    DemoPorts ports = new DemoPorts(port, kafkaPort, connectPort);
    Demo.End end = once ? Demo.End.EXIT : Demo.End.SERVE;
    if (config == null) {
      require(
          samples.isEmpty() && !sampleFlags.areGiven(),
          "--samples, --topic and --key need --config; \"sediment suggest\" drafts one");
      Demo.run(directory, EventInput.all(files, terminal), ports, end, terminal);
    } else {
      require(files.isEmpty(), "Give either --events or --config, not both");
      require(!samples.isEmpty(), "--config needs --samples");
      MappingConfig mappings = MappingConfig.read(config, terminal);
      SampleRecords records = sampleFlags.recordsFor(mappings.decoder());
      new MappedDemo(mappings, records, samples, terminal).run(directory, ports, end);
    }
  }
}
