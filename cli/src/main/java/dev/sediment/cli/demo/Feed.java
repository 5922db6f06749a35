package dev.sediment.cli.demo;

import dev.sediment.cli.events.EventRecords;
import dev.sediment.cli.events.EventSource;
import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.terminal.ProgressLine;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The events of one run, read and checked before anything starts, and kept in a temporary file.
 *
 * <p>A complete feed leaves a receipt: the number of its events and their digest. If the next run's
 * events begin with those, only the rest are sent. Otherwise all are, on top of the graph so far.
 */
final class Feed implements Closeable {
  private final Spool spool;
  private final Path receiptFile;
  private final MessageDigest digest = DigestUtils.getSha256Digest();
  private long alreadySent;

  Feed(DemoFolder folder) throws IOException {
    receiptFile = folder.receipt();
    spool = new Spool(folder);
  }

  /** Takes in all events. Call it once. */
  void read(List<? extends EventSource> sources, ProgressLine progress) throws IOException {
    String previous =
        Files.exists(receiptFile) ? Files.readString(receiptFile, StandardCharsets.ISO_8859_1) : "";
    for (EventSource source : sources) {
      source.read(
          (change, line) -> {
            add(EventRecords.of(DemoTopics.EVENTS, change));
            if (previous.startsWith(spool.size() + " ") && previous.equals(receipt())) {
              alreadySent = spool.size();
            }
            progress.step();
          });
    }
  }

  /** Forgets that any of the events have been sent, for a topic that has started afresh. */
  void rewind() {
    alreadySent = 0;
  }

  /** Returns how many events {@link #send} will send. */
  long unsent() {
    return spool.size() - alreadySent;
  }

  void send(Publisher publisher, ProgressLine progress) throws IOException {
    if (unsent() == 0) {
      return;
    }
    // From here to the new receipt, the topic ends with some unknown part of these events.
    Files.deleteIfExists(receiptFile);
    spool.send(alreadySent, "event", publisher, progress);
    Files.writeString(receiptFile, receipt());
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  /** The digest's input must not change, since a folder may hold an earlier release's receipt. */
  private void add(ProducerRecord<byte[], byte[]> event) throws IOException {
    spool.add(event);
    digest.update(
        ByteBuffer.allocate(2 * Integer.BYTES)
            .putInt(event.key().length)
            .putInt(event.value().length)
            .array());
    digest.update(event.key());
    digest.update(event.value());
  }

  private String receipt() {
    try {
      return spool.size()
          + " "
          + HexFormat.of().formatHex(((MessageDigest) digest.clone()).digest());
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }
}
