package dev.sediment.cli.events;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.EventFile;
import dev.sediment.storage.model.Change;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A file of events that the command line names, or standard input for {@code -}. */
public final class EventInput implements EventSource {
  private static final String STANDARD_INPUT = "-";

  private final String argument;
  private final InputStream standardInput;

  private EventInput(String argument, InputStream standardInput) {
    this.argument = argument;
    this.standardInput = standardInput;
  }

  /** Returns one for each argument. Notes on how a file was read go to standard error. */
  public static List<EventInput> all(List<String> arguments, Terminal terminal) throws IOException {
    return all(arguments, terminal.in());
  }

  /** Returns one for each argument, having made sure that all can be read. */
  public static List<EventInput> all(List<String> arguments, InputStream standardInput)
      throws IOException {
    if (Collections.frequency(arguments, STANDARD_INPUT) > 1) {
      throw new CommandException("standard input (-) can be read only once");
    }
    List<EventInput> inputs = new ArrayList<>();
    for (String argument : arguments) {
      if (!argument.equals(STANDARD_INPUT)) {
        requireReadable(Path.of(argument));
      }
      inputs.add(new EventInput(argument, standardInput));
    }
    return inputs;
  }

  @Override
  public String name() {
    return argument.equals(STANDARD_INPUT) ? "standard input" : argument;
  }

  @Override
  public boolean isRepeatable() {
    return !argument.equals(STANDARD_INPUT) && Files.isRegularFile(Path.of(argument));
  }

  @Override
  public long read(Receiver receiver) throws IOException {
    // Unlike a channel's stream, this one never seeks, so it also reads a named pipe.
    InputStream in =
        argument.equals(STANDARD_INPUT) ? standardInput : new FileInputStream(argument);
    long events = 0;
    try (EventFile file = EventFile.of(in, name())) {
      for (Change change = file.next(); change != null; change = file.next()) {
        receiver.accept(change, file.line());
        events++;
      }
    }
    return events;
  }

  private static void requireReadable(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    } else if (Files.isDirectory(file)) {
      throw new CommandException(file + ": this is a folder, not a file of events");
    } else if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString());
    }
  }
}
