package dev.sediment.storage.internal.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sediment.storage.error.BadFileException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The real file system. */
public final class OsDisk implements Disk {
  /** The only instance. */
  public static final OsDisk INSTANCE = new OsDisk();

  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  private OsDisk() {}

  @Override
  public void createDirectories(Path directory) throws IOException {
    Path parent = directory.toAbsolutePath().getParent();
    if (parent == null || Files.isDirectory(directory)) {
      return;
    }
    createDirectories(parent);
    Files.createDirectories(directory);
    syncDirectory(parent);
  }

  @Override
  public Output create(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE);
    return new Output() {
      @Override
      public void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
          channel.write(bytes);
        }
      }

      @Override
      public void sync() throws IOException {
        channel.force(true);
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  /** The channel is closed at once, so that an interrupted reader has nothing to break. */
  @Override
  public MappedFile map(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, READ)) {
      if (channel.size() > Integer.MAX_VALUE) {
        throw new BadFileException(
            file.toString(),
            BadFileException.Reason.FOREIGN,
            "is not a store file: it is larger than 2 GiB");
      }
      return Mapper.map(channel, FileChannel.MapMode.READ_ONLY);
    }
  }

  /** A write to a hole in a mapped file cannot report a full disk, so the zeros are written. */
  @Override
  public MappedFile scratch(Path file, int bytes) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, CREATE_NEW, READ, WRITE, StandardOpenOption.DELETE_ON_CLOSE)) {
      ByteBuffer zeros = ByteBuffer.allocate(Math.min(bytes, 1 << 18));
      for (int left = bytes; left > 0; ) {
        left -= channel.write(zeros.clear().limit(Math.min(left, zeros.capacity())));
      }
      return Mapper.map(channel, FileChannel.MapMode.READ_WRITE);
    }
  }

  @Override
  public void overwrite(Path file, ByteBuffer bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    }
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    if (WINDOWS) {
      return; // A folder cannot be opened there.
    }
    try (FileChannel channel = FileChannel.open(directory, READ)) {
      channel.force(true);
    }
  }

  @Override
  public void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      entries.forEach(entry -> names.add(entry.getFileName().toString()));
    } catch (NoSuchFileException missing) {
      return List.of();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  /**
   * POSIX drops a process's lock when it closes <em>any</em> descriptor of the file, so a second
   * opener in this JVM must be turned away before it opens one. A system property is the registry
   * that all class loaders share.
   */
  @Override
  public @Nullable Closeable tryLock(Path file) throws IOException {
    String claim =
        "dev.sediment.lock:" + file.resolveSibling(".").toRealPath().resolve(file.getFileName());
    if (System.getProperties().putIfAbsent(claim, "held") != null) {
      return null;
    }
    FileChannel locked = null;
    try {
      locked = lock(file);
    } finally {
      if (locked == null) {
        System.clearProperty(claim);
      }
    }
    FileChannel channel = locked;
    if (channel == null) {
      return null;
    }
    return () -> {
      try {
        channel.close();
      } finally {
        System.clearProperty(claim);
      }
    };
  }

  private static @Nullable FileChannel lock(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, WRITE);
    FileLock lock = null;
    try {
      lock = channel.tryLock();
      return lock == null ? null : channel;
    } finally {
      if (lock == null) {
        channel.close();
      }
    }
  }
}
