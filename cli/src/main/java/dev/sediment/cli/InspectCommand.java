package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.StoreTools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Describes a segment (.seg) or index (.idx) file.",
    footer = "  sediment inspect \"$(find sediment-demo/store -name '*.seg' | head -n 1)\" --dump")
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The file.")
  private Path file;

  @Option(names = "--dump", description = "Print a segment's rows as JSON Lines instead.")
  private boolean dump;

  @Override
  void run(Terminal terminal) throws IOException {
    if (dump) {
      StoreTools.dump(file, terminal.out());
      return;
    }
    Map<String, String> facts = StoreTools.describe(file);
    int width = facts.keySet().stream().mapToInt(String::length).max().orElse(0);
    for (Map.Entry<String, String> fact : facts.entrySet()) {
      String gap = " ".repeat(width - fact.getKey().length() + 1);
      terminal.print(fact.getKey() + ":" + gap + fact.getValue());
    }
  }
}
