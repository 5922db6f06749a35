package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The first argument of the commands that read a store, be it local or shared. */
final class StoreArgument {
  private static final Duration LOCAL_REFRESH = Duration.ofMillis(100);

  @Parameters(
      index = "0",
      paramLabel = "STORE",
      description = "A store's folder, or a shared location: file:///folder or s3://bucket/prefix.")
  private String store;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description = "The folder to download a shared store to. Default: a temporary folder.")
  private @Nullable Path cache;

  @Mixin private LocationFlags location;

  interface Use<T> {
    void accept(T store) throws IOException;
  }

  interface SharedUse {
    void accept(SharedLocation store, Path scratch) throws IOException;
  }

  /** Calls one of the two, according to the kind of store. */
  void use(Use<Path> local, SharedUse shared) throws IOException {
    Path folder = LocationFlags.folder(store).orElse(null);
    if (folder != null && isLocal(folder)) {
      local.accept(LocationFlags.isUri(store) ? folder : StoreFolders.local(store));
      return;
    }
    try (SharedLocation opened = location.open(store)) {
      if (cache != null) {
        shared.accept(opened, Files.createDirectories(cache));
      } else {
        try (Scratch scratch = new Scratch()) {
          shared.accept(opened, scratch.folder());
        }
      }
    }
  }

  /** Reads the store once. It builds no topology index, which would come too late to be used. */
  void readOnce(Terminal terminal, Use<GraphStore> reader) throws IOException {
    follow(StoreOptions.DEFAULTS.withIndexBudget(0), terminal, reader);
  }

  /** Reads the store as its writers go on, with no lock. */
  void follow(Terminal terminal, Use<GraphStore> reader) throws IOException {
    follow(StoreOptions.DEFAULTS, terminal, reader);
  }

  private void follow(StoreOptions base, Terminal terminal, Use<GraphStore> reader)
      throws IOException {
    use(
        folder -> read(GraphStore.follow(folder, base.withRefreshInterval(LOCAL_REFRESH)), reader),
        (shared, scratch) -> {
          StoreOptions options = base.withSharedLocation(shared);
          read(terminal.during("Fetching", () -> GraphStore.follow(scratch, options)), reader);
        });
  }

  /** What a folder holds counts for more than how it was spelled. */
  private boolean isLocal(Path folder) {
    return LocationFlags.isUri(store)
        ? StoreFolders.isLocal(folder)
        : !StoreFolders.isShared(folder);
  }

  private static void read(GraphStore opened, Use<GraphStore> reader) throws IOException {
    try (opened) {
      reader.accept(opened);
    }
  }
}
