package dev.sediment.cli;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.StoreTools.CheckReport;
import dev.sediment.storage.error.BadFileException;
import java.io.IOException;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description = {
      "Verifies every checksum and cross-reference of a store.",
      "If files are damaged, it lists them and exits with 1. A connector may be running."
    },
    footer = "  sediment check sediment-demo/store")
final class CheckCommand extends Subcommand {
  @Mixin private StoreArgument store;

  @Override
  void run(Terminal terminal) throws IOException {
    store.use(
        folder -> report(terminal, () -> StoreTools.check(folder)),
        (shared, scratch) -> report(terminal, () -> StoreTools.check(shared, scratch)));
  }

  private static void report(Terminal terminal, Supplier<CheckReport> check) throws IOException {
    CheckReport report = terminal.during("Checking", check);
    for (BadFileException problem : report.problems()) {
      terminal.print("damaged: " + problem.getMessage());
    }
    if (!report.problems().isEmpty()) {
      throw new CommandException(
          "the store has "
              + count(report.problems().size(), "damaged file")
              + ", starting with "
              + report.problems().get(0).file());
    }
    terminal.print(
        "ok: manifest "
            + report.manifestVersion()
            + ", "
            + count(report.files(), "file")
            + ", "
            + count(report.bytes(), "byte"));
  }
}
