package dev.sediment.storage.shared;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/**
 * Storage for immutable objects that several machines can reach, such as a bucket or a shared
 * mount. A shared store keeps its files there. Object names have the form {@code folder/file}, and
 * each half consists of ASCII letters, digits, dots and dashes. Whoever creates a location closes
 * it, after closing the stores that use it.
 *
 * <p>An implementation must be thread-safe and strongly consistent: an object appears complete or
 * not at all, and is durable, readable and listed once the call that wrote it returns. After an
 * {@link IOException}, a write may or may not have happened; the store finds out which, and retries
 * with back-off.
 */
public interface SharedLocation extends Closeable {

  /** Returns a location in a folder on a shared mount. The file system must support hard links. */
  static SharedLocation inFolder(Path folder) {
    return new FolderLocation(folder);
  }

  /** Returns the location's name for use in messages. It must contain no secret. */
  URI uri();

  /**
   * Stores an object only if no object has this name. Of any number of concurrent calls for one
   * name, at most one succeeds. The commit protocol depends on this.
   *
   * @return false if the object already existed, perhaps because of an earlier attempt with the
   *     same content
   */
  boolean create(String name, byte[] content) throws IOException;

  /**
   * Stores a file under a name that no other writer uses. Repeating the call with the same name and
   * file must succeed.
   */
  void upload(String name, Path file) throws IOException;

  /**
   * Opens an object for reading. The caller closes the stream.
   *
   * @throws NoSuchFileException if there is no object with this name
   */
  InputStream read(String name) throws IOException;

  /**
   * Returns the names of all objects in a folder, without the folder's name. The list is empty if
   * the folder does not exist.
   */
  List<String> list(String folder) throws IOException;

  /** Deletes an object, if it exists. */
  void delete(String name) throws IOException;
}
