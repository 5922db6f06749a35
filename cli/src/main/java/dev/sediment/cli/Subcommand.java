package dev.sediment.cli;

import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/**
 * The base of all commands. One that returns has succeeded; {@link Failures} turns what it throws
 * into a message and an exit code. Picocli sets the annotated fields before it runs.
 */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private Main main;

  abstract void run(Terminal terminal) throws IOException;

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
