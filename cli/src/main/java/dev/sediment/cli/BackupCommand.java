package dev.sediment.cli;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.StoreTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = {
      "Writes a store's newest commit, offsets included, to one LZ4 archive.",
      "A connector may keep writing to the store during the backup."
    },
    footer = "  sediment backup sediment-demo/store graph.backup")
final class BackupCommand extends Subcommand {
  @Mixin private StoreArgument store;

  @Parameters(index = "1", paramLabel = "FILE", description = "The archive; it must not exist.")
  private Path archive;

  @Override
  void run(Terminal terminal) throws IOException {
    store.use(
        folder -> terminal.perform("Backing up", () -> StoreTools.backup(folder, archive)),
        (shared, scratch) ->
            terminal.perform("Backing up", () -> StoreTools.backup(shared, scratch, archive)));
    terminal.note("Wrote " + count(Files.size(archive), "byte") + " to " + archive);
  }
}
