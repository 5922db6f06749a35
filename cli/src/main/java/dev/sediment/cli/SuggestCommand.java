package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.cli.samples.ConnectorFile;
import dev.sediment.cli.suggest.ConfigDraft;
import dev.sediment.cli.suggest.sampling.ClientSettings;
import dev.sediment.cli.suggest.sampling.FileSampler;
import dev.sediment.cli.suggest.sampling.SampleSet;
import dev.sediment.cli.suggest.sampling.TopicSampler;
import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "suggest",
    description = {
      "Drafts a connector's configuration from sample records, in files or in topics.",
      "It prints JSON for map, demo and Connect, and explains its choices on" + " standard error."
    },
    footer = {
      "  sediment suggest books.jsonl members.jsonl loans.jsonl > draft.json",
      "  sediment suggest --bootstrap-server 127.0.0.1:9092 --topic books members loans"
    })
final class SuggestCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description =
          "Samples in JSON, as for map; - is standard input. By default, a file's name"
              + " is the topic of its rows.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Sample topics on these brokers. No offsets are committed.")
  private @Nullable String servers;

  @Option(
      names = "--topic",
      paramLabel = "T",
      arity = "1..*",
      split = ",",
      description = "The topics to sample. With files: the one topic of samples that name none.")
  private List<String> topics = new ArrayList<>();

  @Option(
      names = "--consumer-config",
      paramLabel = "FILE",
      description =
          "A properties file with consumer settings, such as those for TLS, SASL and"
              + " the registry.")
  private @Nullable Path consumerConfig;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The schema registry of topics in Avro.")
  private @Nullable String registry;

  @Option(
      names = "--max-records",
      paramLabel = "N",
      description = "The maximum number of records to sample per topic. Default: 10000.")
  private int maxRecords = 10_000;

  @Override
  void run(Terminal terminal) throws IOException {
    require(maxRecords > 0, "--max-records must be above 0");
    SampleSet samples = new SampleSet(maxRecords);
    Map<String, String> connection = Map.of();
    if (servers == null) {
      readFiles(samples, terminal);
    } else {
      require(files.isEmpty(), "Give either FILE or --bootstrap-server, not both");
      require(!topics.isEmpty(), "--bootstrap-server needs --topic");
      Map<String, String> properties =
          consumerConfig == null ? Map.of() : ConnectorFile.read(consumerConfig, terminal);
      ClientSettings client = new ClientSettings(servers, properties, registry);
      connection = TopicSampler.read(new LinkedHashSet<>(topics), client, samples, terminal);
    }
    ConfigDraft draft = new ConfigDraft(samples, connection);
    draft.explanation().forEach(terminal::note);
    terminal.printJson(draft.json().getBytes(UTF_8));
  }

  private void readFiles(SampleSet samples, Terminal terminal) throws IOException {
    // In "--topic T FILE", the option has taken the files too.
    boolean swallowed = files.isEmpty() && topics.size() > 1;
    List<String> named = swallowed ? topics.subList(1, topics.size()) : files;
    require(!named.isEmpty(), "Give a FILE, or --bootstrap-server and --topic");
    require(swallowed || topics.size() <= 1, "With files, --topic takes one topic");
    require(
        consumerConfig == null && registry == null,
        "--consumer-config and --schema-registry need --bootstrap-server");
    new FileSampler(samples, topics.isEmpty() ? null : topics.get(0)).read(named, terminal);
  }
}
