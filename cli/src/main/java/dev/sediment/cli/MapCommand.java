package dev.sediment.cli;

import dev.sediment.cli.samples.MappingConfig;
import dev.sediment.cli.samples.SampleFile;
import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.connect.mapping.Decoded;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.Warning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "map",
    description = {
      "Runs mappings on sample records without Kafka, and prints the resulting events.",
      "A sample is {\"topic\":T,\"key\":K,\"value\":V}, a line of kcat -J, or only a value.",
      "The first form may also have \"headers\", \"partition\" and \"timestamp\"."
    },
    footer = "  sediment map config/debezium-sink.json config/debezium-samples.jsonl")
final class MapCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "CONFIG",
      description = "The connector's settings, as JSON or properties.")
  private Path config;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Sample records in JSON, or - for standard input.")
  private List<String> files;

  @Mixin private SampleFlags sampleFlags;

  @Option(
      names = "--graph",
      description = "Apply the samples in order to an empty graph, and print the final graph.")
  private boolean graph;

  /** Takes all that one good record gives. */
  private interface Target {
    void accept(Decoded record) throws IOException;
  }

  @Override
  void run(Terminal terminal) throws IOException {
    RecordDecoder decoder = MappingConfig.read(config, terminal).decoder();
    List<Warning> warnings = new ArrayList<>();
    int bad;
    if (graph) {
      try (Scratch scratch = new Scratch();
          GraphStore store = GraphStore.open(scratch.folder())) {
        List<String> order = decoder.mappedTopics().mappingOrder();
        store.write(WriteBatch.builder().mappingOrder(order).build());
        bad = read(decoder, terminal, record -> write(record, store));
        ExportCommand.export(store, terminal);
        warnings.addAll(store.warnings());
      }
    } else {
      bad = read(decoder, terminal, record -> print(record, terminal));
    }
    terminal.flush();
    warnings.addAll(decoder.warningsAtEnd());
    for (Warning warning : warnings) {
      terminal.note("Warning " + warning.code() + ": " + warning.detail());
    }
    if (bad > 0) {
      throw new CommandException(bad + (bad == 1 ? " bad record" : " bad records"));
    }
  }

  /** Decodes every sample, reports the bad ones, and returns their number. */
  private int read(RecordDecoder decoder, Terminal terminal, Target target) throws IOException {
    SampleRecords samples = sampleFlags.recordsFor(decoder);
    int bad = 0;
    for (String file : files) {
      samples.beginFile(file);
      bad +=
          SampleFile.read(
              file, terminal, sample -> target.accept(decoder.read(samples.record(sample))));
    }
    samples.misspeltTopics().forEach(terminal::note);
    return bad;
  }

  private static void print(Decoded record, Terminal terminal) throws IOException {
    for (Change change : record.changes()) {
      terminal.printJson(EventJson.toEvent(change));
    }
    for (RowUpdate row : record.rows()) {
      for (Contribution yielded : row.yields()) {
        terminal.printJson(EventJson.toEvent(asChange(yielded)));
      }
    }
  }

  /** As in a direct mapping, what keeps values that the database did not send shows as a patch. */
  private static Change asChange(Contribution yielded) {
    boolean whole =
        yielded.keptFields().isEmpty()
            && yielded.keptProperties().isEmpty()
            && !yielded.keepsAllProperties();
    if (yielded instanceof Contribution.OfEntity part) {
      return whole
          ? new Change.UpsertEntity(part.entity())
          : new Change.PatchEntity(part.entity(), Set.of());
    }
    Relationship relationship = ((Contribution.OfRelationship) yielded).relationship();
    return whole
        ? new Change.UpsertRelationship(relationship)
        : new Change.PatchRelationship(relationship, Set.of());
  }

  private static void write(Decoded record, GraphStore store) {
    WriteBatch.Builder batch = WriteBatch.builder();
    record.addTo(batch);
    store.write(batch.build());
  }
}
