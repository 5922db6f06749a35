package dev.sediment.cli;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.events.AirRoutes;
import dev.sediment.cli.events.EventInput;
import dev.sediment.cli.events.EventRecords;
import dev.sediment.cli.events.EventSource;
import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.samples.ConnectorFile;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.BadEventException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "publish",
    description = {
      "Sends events from JSON, CSV or GraphML files to a Kafka topic.",
      "If any file is invalid, nothing is sent. JSON from a pipe is sent as it is read."
    },
    footer =
        "  sediment publish --bootstrap-server 127.0.0.1:9092 --topic graph-events hosts.jsonl")
final class PublishCommand extends Subcommand {
  @Option(
      names = "--bootstrap-server",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The brokers, separated by commas.")
  private String servers;

  @Option(names = "--topic", required = true, paramLabel = "NAME", description = "The topic.")
  private String topic;

  @Option(
      names = "--producer-config",
      paramLabel = "FILE",
      description = "A properties file with producer settings, such as those for TLS and SASL.")
  private @Nullable Path producerConfig;

  @Option(names = "--sample", description = "Send the air-routes sample in place of files.")
  private boolean sample;

  @Parameters(
      paramLabel = "FILE",
      description = "JSON, CSV or GraphML, gzipped or not; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Spec private CommandSpec spec;

  @Override
  void run(Terminal terminal) throws IOException {
    if (sample != files.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "Give either a FILE or --sample");
    }
    List<? extends EventSource> inputs =
        sample ? List.of(new AirRoutes()) : EventInput.all(files, terminal);
    long total = sample ? -1 : checkFirst(inputs, terminal);
    try (Publisher publisher = Publisher.connect(servers, topic, producerSettings(terminal))) {
      try (ProgressLine progress = terminal.progress("Publishing", total)) {
        for (EventSource input : inputs) {
          input.read(
              (change, line) -> {
                publisher.send(
                    EventRecords.of(topic, change), () -> input.name() + ", line " + line);
                progress.step();
              });
        }
      } catch (BadEventException e) {
        String sent = count(publisher.finish(), "event");
        throw new CommandException(e.getMessage() + " (published before it: " + sent + ")", e);
      }
      terminal.note("Published " + count(publisher.finish(), "event") + " to " + topic);
    }
  }

  /** Returns the number of events, or -1 if some input can be read only once. */
  private static long checkFirst(List<? extends EventSource> inputs, Terminal terminal)
      throws IOException {
    long total = 0;
    try (ProgressLine progress = terminal.progress("Checking")) {
      for (EventSource input : inputs) {
        total += input.isRepeatable() ? input.read((change, line) -> progress.step()) : 0;
      }
    }
    return inputs.stream().allMatch(EventSource::isRepeatable) ? total : -1;
  }

  private Properties producerSettings(Terminal terminal) throws IOException {
    Properties settings = new Properties();
    if (producerConfig != null) {
      settings.putAll(ConnectorFile.read(producerConfig, terminal));
    }
    return settings;
  }
}
