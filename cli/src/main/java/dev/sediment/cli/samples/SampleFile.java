package dev.sediment.cli.samples;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.JsonFile;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.SyntaxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file of samples in JSON that the command line names, or standard input for {@code -}. */
public final class SampleFile {
  private static final Pattern GRAPH_FILE = Pattern.compile("(?i)\\.([ct]sv|graphml)(\\.gz)?$");

  private SampleFile() {}

  /** Takes the samples. */
  @FunctionalInterface
  public interface Receiver {
    /**
     * Takes one as a plain value. To refuse it, throw a {@link BadEventException} or an {@link
     * IllegalArgumentException}.
     */
    void accept(@Nullable Object sample) throws IOException;
  }

  /**
   * Hands on every sample. One that is not JSON, or that the receiver refuses, is reported on
   * standard error with its file and line, and reading goes on.
   *
   * @return the number of such bad samples
   */
  public static int read(String argument, Terminal terminal, Receiver receiver) throws IOException {
    if (GRAPH_FILE.matcher(argument).find()) {
      throw new CommandException(
          argument
              + ": samples must be JSON, one record to a line; to load a graph from CSV or GraphML, use \"sediment demo --events\" or \"sediment publish\"");
    }
    boolean piped = argument.equals("-");
    InputStream in = piped ? terminal.in() : Files.newInputStream(Path.of(argument));
    int bad = 0;
    try (JsonFile values = new JsonFile(in, piped ? "standard input" : argument)) {
      for (byte[] json; (json = next(values)) != null; ) {
        try {
          receiver.accept(JsonValues.read(json));
        } catch (BadEventException | IllegalArgumentException e) {
          terminal.flush();
          terminal.note(values.describe(e));
          if (e instanceof SyntaxException) {
            values.skipRest();
          }
          bad++;
        }
      }
    }
    terminal.flush();
    return bad;
  }

  /** Past a fault in the file itself there is no telling where the next record begins. */
  private static byte @Nullable [] next(JsonFile values) throws IOException {
    try {
      return values.next();
    } catch (IllegalArgumentException e) {
      throw new CommandException(values.describe(e), e);
    }
  }
}
