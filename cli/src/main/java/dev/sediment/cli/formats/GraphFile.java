package dev.sediment.cli.formats;

import dev.sediment.schemas.BadEventException;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * A CSV or GraphML file. The meaning of its first row can depend on its last, so opening it scans
 * the whole file, and the source must be readable more than once.
 */
public interface GraphFile {
  /** The file's bytes. */
  @FunctionalInterface
  interface Bytes {
    /** Returns them from the start. */
    InputStream open() throws IOException;
  }

  /** Takes the changes. */
  @FunctionalInterface
  interface Sink {
    /** Takes one, with the line on which it began. */
    void accept(Change change, long line) throws IOException;
  }

  /**
   * Opens a file that is not JSON.
   *
   * @param name what messages call it
   * @throws BadEventException with the name and the line, if it is not in that format
   */
  static GraphFile open(FileFormat format, String name, Bytes bytes) throws IOException {
    TextFile text = new TextFile(name, bytes);
    return switch (format) {
      case CSV -> new CsvFile(text);
      case GRAPHML -> new GraphMlFile(text);
      case JSON -> throw new IllegalArgumentException("JSON is read in one pass, by EventFile");
    };
  }

  /**
   * Hands on all changes, and returns their number.
   *
   * @throws BadEventException with the name and the line, at the first that is not valid
   */
  long read(Sink sink) throws IOException;

  /** Returns a line for each thing that reading has had to assume, or has left out. */
  List<String> notes();
}
