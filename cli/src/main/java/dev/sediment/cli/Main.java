package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The entry point of the command line. */
@Command(
    name = "sediment",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    footerHeading = "%nExample:%n",
    description = "Keeps a property graph from Kafka topics.",
    footer = "  sediment demo",
    subcommands = {
      DemoCommand.class,
      PublishCommand.class,
      SuggestCommand.class,
      MapCommand.class,
      ServeCommand.class,
      QueryCommand.class,
      ExportCommand.class,
      CheckCommand.class,
      InspectCommand.class,
      CompactCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      ShareCommand.class,
      HelpCommand.class
    })
public final class Main {
  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs one command, and exits with its code. */
  public static void main(String[] args) {
    System.exit(run(Terminal.system(), args));
  }

  /** Returns the parser of all commands and their flags. */
  public static CommandLine parser(Terminal terminal) {
    return new CommandLine(new Main(terminal));
  }

  static int run(Terminal terminal, String... args) {
    Failures failures = new Failures(terminal);
    try {
      return parser(terminal)
          .setExpandAtFiles(false)
          .setOut(terminal.outWriter())
          .setErr(terminal.errWriter())
          .setParameterExceptionHandler((e, unused) -> failures.usage(e))
          .setExecutionExceptionHandler((e, command, parsed) -> failures.report(e))
          .execute(args);
    } catch (OutOfMemoryError e) {
      return failures.report(e);
    }
  }

  Terminal terminal() {
    return terminal;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"sediment " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
