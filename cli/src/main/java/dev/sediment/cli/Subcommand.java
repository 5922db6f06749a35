package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/**
 * The base of all commands. One that returns has succeeded; {@link Failures} turns what it throws
 * into a message and an exit code. Picocli sets the annotated fields before it runs.
 */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private Main main;
  @Spec private CommandSpec command;

  abstract void run(Terminal terminal) throws IOException;

  /** Refuses a command line whose options do not go together. */
  final void require(boolean condition, String complaint) {
    if (!condition) {
      throw new ParameterException(command.commandLine(), complaint);
    }
  }

  @Override
  public final Integer call() throws IOException {
    try {
      run(main.terminal());
    } finally {
      main.terminal().flush();
    }
    return 0;
  }
}
