package dev.sediment.storage.shared;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.OsDisk;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A location on a shared mount. An object is written under a temporary name and then hard-linked to
 * its own: unlike a rename, a link fails if the name is taken.
 */
final class FolderLocation implements SharedLocation {
  private static final String TEMPORARY = ".tmp";
  private static final Duration ABANDONED = Duration.ofDays(1);

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path root;
  private final Disk disk = OsDisk.INSTANCE;
  private final AtomicBoolean swept = new AtomicBoolean();

  FolderLocation(Path root) {
    this.root = root.toAbsolutePath();
  }

  @Override
  public URI uri() {
    return root.toUri();
  }

  @Override
  public boolean create(String name, byte[] content) throws IOException {
    return link(name, out -> out.write(content));
  }

  @Override
  public void upload(String name, Path file) throws IOException {
    link(name, out -> Files.copy(file, out));
  }

  @Override
  public InputStream read(String name) throws IOException {
    return Files.newInputStream(root.resolve(name));
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return disk.list(root.resolve(folder));
  }

  @Override
  public void delete(String name) throws IOException {
    disk.delete(root.resolve(name));
  }

  @Override
  public void close() {}

  private boolean link(String name, Content content) throws IOException {
    Path target = root.resolve(name);
    Path folder = requireNonNull(target.getParent());
    Path temporary = root.resolve(TEMPORARY).resolve(UUID.randomUUID().toString());
    disk.createDirectories(folder);
    disk.createDirectories(root.resolve(TEMPORARY));
    sweepOnce();
    boolean created = true;
    try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
      content.writeTo(Channels.newOutputStream(channel));
      channel.force(true);
      Files.createLink(target, temporary);
    } catch (FileAlreadyExistsException e) {
      created = false;
    } finally {
      disk.delete(temporary);
    }
    // Also when the name was taken: by an attempt, perhaps, that failed just before this line.
    disk.syncDirectory(folder);
    return created;
  }

  /** Removes what killed writers left. Were one only slow, its link would fail and be retried. */
  private void sweepOnce() throws IOException {
    if (swept.getAndSet(true)) {
      return;
    }
    for (String name : list(TEMPORARY)) {
      Path file = root.resolve(TEMPORARY).resolve(name);
      if (file.toFile().lastModified() < System.currentTimeMillis() - ABANDONED.toMillis()) {
        disk.delete(file);
      }
    }
  }
}
