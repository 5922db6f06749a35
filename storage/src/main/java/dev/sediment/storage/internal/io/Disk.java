package dev.sediment.storage.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All the file operations that a store needs. Tests replace it to simulate crashes and I/O errors.
 */
public interface Disk {

  /** A new file. Its bytes survive a power cut only after {@link #sync}. */
  interface Output extends Closeable {
    /** Appends all remaining bytes. */
    void write(ByteBuffer bytes) throws IOException;

    /** Forces the bytes to the device. */
    void sync() throws IOException;
  }

  /**
   * A whole file in memory. It outlives the file's name.
   *
   * @param bytes little-endian; touching them after {@link #close} may crash the JVM
   * @param unmap frees them
   */
  record MappedFile(ByteBuffer bytes, Runnable unmap) implements AutoCloseable {
    @Override
    public void close() {
      unmap.run();
    }
  }

  /** Creates a folder and its missing parents, durably. */
  void createDirectories(Path directory) throws IOException;

  /** Creates a file that must not exist. */
  Output create(Path file) throws IOException;

  /** Maps a file, or throws {@link NoSuchFileException}. */
  MappedFile map(Path file) throws IOException;

  /**
   * Maps this many zeros for writing. They take their room on the disk at once, in a file that has
   * this name for no longer than it must, and are never synced.
   */
  MappedFile scratch(Path file, int bytes) throws IOException;

  /** Writes bytes over a file from its start, in place, so that its mappings show them. */
  void overwrite(Path file, ByteBuffer bytes) throws IOException;

  /** Moves a file atomically, over any that has the new name. */
  void rename(Path from, Path to) throws IOException;

  /** Makes the creations, renames and deletions in a folder survive a power cut. */
  void syncDirectory(Path directory) throws IOException;

  /** Removes a file, if it exists. */
  void delete(Path file) throws IOException;

  /** Returns the names in a folder; none if it is missing. */
  List<String> list(Path directory) throws IOException;

  /** Takes a lock that ends with the process. Returns null if it is held, here or elsewhere. */
  @Nullable Closeable tryLock(Path file) throws IOException;
}
