package dev.sediment.storage.internal.io;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.error.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A store's folder, through which all its files are written. Failures are {@link StoreException}s
 * that name the file.
 *
 * <pre>
 * LOCK         held by the writer
 * manifests/   the newest commit; empty in the cache of a shared store
 * segments/    immutable SGV2 files
 * indexes/     RIDX files, the topology index and columns, all derived from the segments
 * .tmp/        files being written
 * </pre>
 */
public final class StoreFolder {
  private static final Logger LOG = LoggerFactory.getLogger(StoreFolder.class);
  private static final long LOCK_POLL_MILLIS = 50;

  private final Disk disk;
  private final Path root;
  private final AtomicLong temporaries = new AtomicLong();
  private volatile boolean released;

  /** Touches nothing yet. */
  public StoreFolder(Disk disk, Path root) {
    this.disk = disk;
    this.root = root;
  }

  /** Creates a folder for indexes that only this user can read. The caller destroys it. */
  public static StoreFolder createTemporary() {
    try {
      StoreFolder folder = new StoreFolder(OsDisk.INSTANCE, Files.createTempDirectory("sediment-"));
      Files.createDirectory(folder.indexes());
      Files.createDirectory(folder.temporaryFolder());
      return folder;
    } catch (IOException e) {
      throw new StoreException("Cannot create a temporary folder", e);
    }
  }

  /** Returns the folder itself. */
  public Path root() {
    return root;
  }

  /** Returns the folder of manifests. */
  public Path manifests() {
    return root.resolve("manifests");
  }

  /** Returns the folder of segments. */
  public Path segments() {
    return root.resolve("segments");
  }

  /** Returns the folder of indexes. */
  public Path indexes() {
    return root.resolve("indexes");
  }

  /** Creates the layout, takes the lock and clears what a crash left in {@code .tmp}. */
  public Closeable lock(Duration wait) {
    try {
      for (Path directory : List.of(manifests(), segments(), indexes(), temporaryFolder())) {
        disk.createDirectories(directory);
      }
      long start = System.nanoTime();
      Closeable lock;
      while ((lock = disk.tryLock(root.resolve("LOCK"))) == null) {
        if (Duration.ofNanos(System.nanoTime() - start).compareTo(wait) >= 0) {
          throw new StoreLockedException(root);
        }
        Interrupts.sleep(LOCK_POLL_MILLIS);
      }
      try {
        deleteIf(temporaryFolder(), name -> name.endsWith(".tmp"));
      } catch (RuntimeException e) {
        lock.close();
        throw e;
      }
      Closeable held = lock;
      released = false;
      return () -> {
        released = true;
        held.close();
      };
    } catch (IOException e) {
      throw new StoreException("Cannot open the store " + root, e);
    }
  }

  /**
   * Returns whether its lock was taken and has been freed. The files may then be another store's,
   * even under the same names, as after a restore.
   */
  public boolean isReleased() {
    return released;
  }

  /**
   * Writes a file under {@code .tmp}, syncs it and renames it. The name is durable once its folder
   * has been synced too.
   */
  public FileSink write(Path target, Consumer<FileSink> content) {
    Path temporary = temporary();
    try {
      FileSink sink = writeInPlace(temporary, content);
      rename(temporary, target);
      return sink;
    } catch (RuntimeException e) {
      delete(temporary);
      throw e;
    }
  }

  /** Returns an unused name under {@code .tmp}. */
  public Path temporary() {
    return temporaryFolder().resolve(temporaries.incrementAndGet() + ".tmp");
  }

  /** Writes and syncs a new file. */
  public FileSink writeInPlace(Path file, Consumer<FileSink> content) {
    try (Disk.Output output = disk.create(file)) {
      FileSink sink =
          new FileSink(
              bytes -> {
                try {
                  output.write(bytes);
                } catch (IOException e) {
                  throw new StoreException("Cannot write " + file, e);
                }
              });
      content.accept(sink);
      sink.finish();
      output.sync();
      return sink;
    } catch (IOException e) {
      throw new StoreException("Cannot write " + file, e);
    }
  }

  /** Maps zeros for writing, to work on more than the heap holds. They leave no file behind. */
  public Disk.MappedFile scratch(int bytes) {
    Path file = temporary();
    try {
      return disk.scratch(file, bytes);
    } catch (IOException e) {
      throw new StoreException("Cannot write " + file, e);
    }
  }

  /** Mends a cached file in place. It is not synced, since a cache is verified as it is read. */
  public void overwrite(Path file, ByteBuffer bytes) {
    try {
      disk.overwrite(file, bytes);
    } catch (IOException e) {
      throw new StoreException("Cannot write " + file, e);
    }
  }

  /** Moves a file into place. */
  public void rename(Path from, Path to) {
    try {
      disk.rename(from, to);
    } catch (IOException e) {
      throw new StoreException("Cannot write " + to, e);
    }
  }

  /** Makes the names in a folder durable. */
  public void sync(Path directory) {
    try {
      disk.syncDirectory(directory);
    } catch (IOException e) {
      throw new StoreException("Cannot sync " + directory, e);
    }
  }

  /** Maps a file. A missing one is a {@link BadFileException}. */
  public Disk.MappedFile map(Path file) {
    try {
      return disk.map(file);
    } catch (NoSuchFileException e) {
      throw new BadFileException(file.toString(), BadFileException.Reason.MISSING, "is missing");
    } catch (IOException e) {
      throw new StoreException("Cannot read " + file, e);
    }
  }

  /** Returns the names in a folder. */
  public List<String> list(Path directory) {
    try {
      return disk.list(directory);
    } catch (IOException e) {
      throw new StoreException("Cannot list " + directory, e);
    }
  }

  /** Removes a file that is no longer needed. If that fails, the next start tries again. */
  public void delete(Path file) {
    try {
      disk.delete(file);
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", file, e.toString());
    }
  }

  /** Removes the files of a folder whose names match. */
  public void deleteIf(Path directory, Predicate<String> unwanted) {
    list(directory).stream().filter(unwanted).forEach(name -> delete(directory.resolve(name)));
  }

  /** Removes a scratch folder with all that is in it. */
  public void destroy() {
    for (Path directory : List.of(manifests(), segments(), indexes(), temporaryFolder(), root)) {
      deleteIf(directory, name -> true);
    }
    delete(root);
  }

  private Path temporaryFolder() {
    return root.resolve(".tmp");
  }
}
