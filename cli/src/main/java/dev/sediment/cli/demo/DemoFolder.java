package dev.sediment.cli.demo;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sediment.cli.terminal.CommandException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The folder of a demo, locked while it runs.
 *
 * <pre>
 * store/          the graph
 * worker/         Connect's settings and log
 * broker/         Kafka's settings, log and data, and what the demo knows about that data:
 *   sample          exists if the topic holds the sample
 *   own-events      exists if it holds a user's events
 *   mapped          exists if the topics hold samples for a user's mappings; once all are
 *                   published, it has the digest of both
 *   fed             the number and digest of the events that the latest complete feed sent
 *   trickled        exists if the sample has been changed since
 * </pre>
 */
final class DemoFolder implements Closeable {
  static final String LOCK = "demo.lock";

  private final Path root;
  private final FileChannel lock;

  private DemoFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  static DemoFolder lock(Path root) throws IOException {
    Files.createDirectories(root);
    FileChannel channel = FileChannel.open(root.resolve(LOCK), CREATE, WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new CommandException("another demo is running in " + root + "; choose another --dir");
    }
    return new DemoFolder(root, channel);
  }

  Path root() {
    return root;
  }

  Path store() {
    return root.resolve("store");
  }

  Path worker() {
    return root.resolve("worker");
  }

  Path broker() {
    return root.resolve("broker");
  }

  Path spool() {
    return root.resolve("demo.spool");
  }

  Path sampleMark() {
    return broker().resolve("sample");
  }

  Path ownEventsMark() {
    return broker().resolve("own-events");
  }

  Path mappedMark() {
    return broker().resolve("mapped");
  }

  Path receipt() {
    return broker().resolve("fed");
  }

  Path trickleMark() {
    return broker().resolve("trickled");
  }

  void mark(Path mark) throws IOException {
    Files.createDirectories(broker());
    Files.write(mark, new byte[0]);
  }

  /**
   * Moves the demo to a new subfolder, and returns that. Kafka's data goes last: should this be cut
   * short, the marks are still there, and the topic can rebuild the store.
   */
  Path setAside() throws IOException {
    String name = Files.exists(sampleMark()) ? "sample" : "earlier";
    Path aside = root.resolve(name);
    for (int n = 2; Files.exists(aside); n++) {
      aside = root.resolve(name + "-" + n);
    }
    Files.createDirectory(aside);
    for (Path part : List.of(store(), worker(), broker())) {
      if (Files.exists(part)) {
        Files.move(part, aside.resolve(part.getFileName()));
      }
    }
    return aside;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
