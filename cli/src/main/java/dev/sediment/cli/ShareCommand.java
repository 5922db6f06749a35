package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "share",
    description = {
      "Copies a local store, offsets included, to an empty shared location.",
      "A connector with that store.shared.uri resumes from the copied offsets."
    },
    footer = "  sediment share sediment-demo/store file:///mnt/shared/graph")
final class ShareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "A store's folder.")
  private String store;

  @Parameters(index = "1", paramLabel = "URI", description = "file:///folder or s3://bucket/prefix")
  private String uri;

  @Mixin private LocationFlags location;

  @Override
  void run(Terminal terminal) throws IOException {
    Path folder = StoreFolders.local(store);
    try (SharedLocation target = location.open(uri)) {
      terminal.perform("Copying", () -> StoreTools.share(folder, target));
      terminal.note("Copied " + folder + " to " + target.uri());
    }
  }
}
