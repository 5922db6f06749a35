package dev.sediment.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.error.StoreLockedException;
import dev.sediment.storage.model.CompactionResult;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "compact",
    description = {
      "Merges all segments of a store, and deletes the replaced files.",
      "It needs the store's write lock. While a connector runs, use POST /v1/admin/compact."
    },
    footer = "  sediment compact sediment-demo/store")
final class CompactCommand extends Subcommand {
  @Parameters(paramLabel = "STORE", description = "A store's folder.")
  private String store;

  @Override
  void run(Terminal terminal) throws IOException {
    Path folder = StoreFolders.local(store);
    CompactionResult result;
    try (GraphStore opened = GraphStore.open(folder, currentOptions(folder))) {
      result = terminal.during("Compacting", opened::compact);
    } catch (StoreLockedException e) {
      throw new CommandException(
          e.getMessage() + ". Stop that writer, or use POST /v1/admin/compact", e);
    }
    terminal.print(
        new ObjectMapper()
            .createObjectNode()
            .put("manifest_version", result.manifestVersion())
            .put("segments_merged", result.segmentsMerged())
            .put("shards_compacted", result.shardsCompacted())
            .put("nodes_merged", result.nodesMerged())
            .put("edges_merged", result.edgesMerged())
            .put("tombstones_removed", result.tombstonesRemoved())
            .put("duration_ms", result.duration().toMillis())
            .toString());
  }

  /** Keeps the store's property indexes. Unlike opening, it fails where there is no store. */
  private static StoreOptions currentOptions(Path folder) {
    try (GraphStore reader = GraphStore.follow(folder)) {
      return StoreOptions.DEFAULTS.withIndexedProperties(reader.indexedProperties());
    }
  }
}
