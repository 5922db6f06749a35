package dev.sediment.schemas;

import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventParser;
import dev.sediment.schemas.codec.JsonFile;
import dev.sediment.storage.model.Change;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events of a file one at a time, without loading the whole file. It accepts JSON Lines,
 * a JSON array or pretty-printed objects, in UTF-8, UTF-16 or UTF-32, with any line endings, and
 * gzipped or not. It is not thread-safe. The caller closes it.
 */
public final class EventFile implements Closeable {
  private final JsonFile values;
  private final Deque<Change> pending = new ArrayDeque<>();

  private EventFile(JsonFile values) {
    this.values = values;
  }

  /** Opens a file. */
  public static EventFile open(Path file) throws IOException {
    return of(Files.newInputStream(file), file.toString());
  }

  /**
   * Reads from a stream, such as standard input. {@link #close} closes the stream.
   *
   * @param name the name of the input in error messages
   */
  public static EventFile of(InputStream in, String name) {
    return new EventFile(new JsonFile(in, name));
  }

  /**
   * Returns the change of the next event, or null after the last.
   *
   * @throws BadEventException if the next value is not a valid event. The message has the file's
   *     name and the line number.
   */
  public @Nullable Change next() throws IOException {
    try {
      while (pending.isEmpty()) {
        byte[] json = values.next();
        if (json == null) {
          return null;
        }
        pending.addAll(EventParser.parse(json, EventContext.NONE));
      }
      return pending.remove();
    } catch (IllegalArgumentException e) {
      throw new BadEventException(values.describe(e), e);
    }
  }

  /** Returns the line number, from 1, on which the most recently read event began. */
  public long line() {
    return values.line();
  }

  @Override
  public void close() throws IOException {
    values.close();
  }
}
