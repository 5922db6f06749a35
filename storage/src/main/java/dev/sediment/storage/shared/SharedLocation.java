package dev.sediment.storage.shared;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/**
 * A flat space of immutable objects that several machines reach. Names look like {@code
 * folder/file}, in ASCII letters, digits, dots and dashes.
 *
 * <p>An implementation is thread-safe and strongly consistent: an object appears whole or not at
 * all, and is durable, readable and listed once its call returns. After an {@link IOException} a
 * write may or may not have happened; the store finds out which, and retries with back-off.
 */
public interface SharedLocation extends Closeable {

  /** Returns a location in a folder on a shared mount, whose file system must have hard links. */
  static SharedLocation inFolder(Path folder) {
    return new FolderLocation(folder);
  }

  /** Returns the location's name for messages, with no secret in it. */
  URI uri();

  /**
   * Stores an object only if the name is free. Of any number of racing calls, at most one succeeds.
   *
   * @return false if the name was taken, perhaps by an earlier attempt of this very call
   */
  boolean create(String name, byte[] content) throws IOException;

  /**
   * Stores a file under a name that no one else uses. It may be called again with the same file.
   */
  void upload(String name, Path file) throws IOException;

  /**
   * Opens an object.
   *
   * @throws NoSuchFileException if there is none of this name
   */
  InputStream read(String name) throws IOException;

  /** Returns the names, without the folder, of all objects in a folder; none if it is missing. */
  List<String> list(String folder) throws IOException;

  /** Removes an object. Removing a missing one is no error. */
  void delete(String name) throws IOException;
}
