package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.StoreTools;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = {
      "Unpacks and verifies a backup.",
      "A connector on the restored store resumes from the offsets in it."
    },
    footer = "  sediment restore graph.backup restored")
final class RestoreCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "FILE", description = "An archive that backup wrote.")
  private Path archive;

  @Parameters(index = "1", paramLabel = "STORE", description = "A new or empty folder.")
  private String store;

  @Override
  void run(Terminal terminal) {
    Path folder = StoreFolders.local(store);
    terminal.perform("Restoring", () -> StoreTools.restore(archive, folder));
    terminal.note("Restored " + archive + " to " + folder);
  }
}
