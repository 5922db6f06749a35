package dev.sediment.cli;

import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.util.Iterator;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "export",
    description = {
      "Prints a store's graph as events in JSON Lines, which publish can read.",
      "Entities come first. Relationships with a missing end are left out. A"
          + " connector may be running."
    },
    footer = "  sediment export sediment-demo/store > graph.jsonl")
final class ExportCommand extends Subcommand {
  @Mixin private StoreArgument store;

  @Override
  void run(Terminal terminal) throws IOException {
    store.readOnce(terminal, opened -> export(opened, terminal));
  }

  static void export(GraphStore store, Terminal terminal) throws IOException {
    try (Snapshot graph = store.snapshot();
        ProgressLine progress = terminal.progressBesideResults("Exporting")) {
      print(graph.entities().iterator(), Change.UpsertEntity::new, terminal, progress);
      print(graph.relationships().iterator(), Change.UpsertRelationship::new, terminal, progress);
    }
  }

  private static <T> void print(
      Iterator<T> records, Function<T, Change> upsert, Terminal terminal, ProgressLine progress)
      throws IOException {
    while (records.hasNext()) {
      terminal.printJson(EventJson.toEvent(upsert.apply(records.next())));
      progress.step();
    }
  }
}
