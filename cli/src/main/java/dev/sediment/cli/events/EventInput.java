package dev.sediment.cli.events;

import dev.sediment.cli.formats.FileFormat;
import dev.sediment.cli.formats.GraphFile;
import dev.sediment.cli.formats.TemporaryFile;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.EventFile;
import dev.sediment.storage.model.Change;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** A file in JSON, CSV or GraphML that the command line names, or standard input for {@code -}. */
public final class EventInput implements EventSource {
  private static final String STANDARD_INPUT = "-";

  private final String argument;
  private final Terminal terminal;

  /** A regular file in CSV or GraphML, once it has been read. */
  private @Nullable GraphFile graphFile;

  private EventInput(String argument, Terminal terminal) {
    this.argument = argument;
    this.terminal = terminal;
  }

  /**
   * Returns one for each argument, having made sure that all can be read. Notes on how a file was
   * read go to standard error.
   */
  public static List<EventInput> all(List<String> arguments, Terminal terminal) throws IOException {
    if (Collections.frequency(arguments, STANDARD_INPUT) > 1) {
      throw new CommandException("standard input (-) can be read only once");
    }
    List<EventInput> inputs = new ArrayList<>();
    for (String argument : arguments) {
      if (!argument.equals(STANDARD_INPUT)) {
        requireReadable(Path.of(argument));
      }
      inputs.add(new EventInput(argument, terminal));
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
    if (graphFile != null) {
      return graphFile.read(receiver::accept);
    }
    try (BufferedInputStream in = new BufferedInputStream(open())) {
      FileFormat format = FileFormat.of(argument, in);
      if (format == FileFormat.JSON) {
        return readJson(in, receiver);
      } else if (!isRepeatable()) {
        return readCopy(format, in, receiver);
      }
      graphFile = GraphFile.open(format, name(), this::open);
      long events = graphFile.read(receiver::accept);
      graphFile.notes().forEach(terminal::note);
      return events;
    }
  }

  /** Unlike a channel's stream, a file's never seeks, so it also reads a named pipe. */
  private InputStream open() throws IOException {
    return argument.equals(STANDARD_INPUT) ? terminal.in() : new FileInputStream(argument);
  }

  private long readJson(InputStream in, Receiver receiver) throws IOException {
    long events = 0;
    try (EventFile file = EventFile.of(in, name())) {
      for (Change change = file.next(); change != null; change = file.next()) {
        receiver.accept(change, file.line());
        events++;
      }
    }
    return events;
  }

  /** A pipe has to be copied to be read again. Then it can as well be checked first. */
  private long readCopy(FileFormat format, InputStream pipe, Receiver receiver) throws IOException {
    try (FileChannel copy = TemporaryFile.open()) {
      pipe.transferTo(Channels.newOutputStream(copy));
      GraphFile file =
          GraphFile.open(
              format,
              name(),
              () -> CloseShieldInputStream.wrap(Channels.newInputStream(copy.position(0))));
      file.read((change, line) -> {});
      file.notes().forEach(terminal::note);
      return file.read(receiver::accept);
    }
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
