package dev.sediment.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.terminal.ProgressLine;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** A temporary file that keeps a run's validated records until the broker is ready for them. */
final class Spool implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final FileChannel file;
  private final DataOutputStream out;
  private long size;

  Spool(DemoFolder folder) throws IOException {
    file =
        FileChannel.open(folder.spool(), CREATE, TRUNCATE_EXISTING, READ, WRITE, DELETE_ON_CLOSE);
    out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
  }

  void add(ProducerRecord<byte[], byte[]> record) throws IOException {
    out.writeUTF(record.topic());
    out.writeInt(Objects.requireNonNullElse(record.partition(), -1));
    out.writeLong(Objects.requireNonNullElse(record.timestamp(), -1L));
    writeBytes(record.key());
    writeBytes(record.value());
    Header[] headers = record.headers().toArray();
    out.writeInt(headers.length);
    for (Header header : headers) {
      writeBytes(header.key().getBytes(UTF_8));
      writeBytes(header.value());
    }
    size++;
  }

  /** Returns the number of records. */
  long size() {
    return size;
  }

  /** Returns the digest of all records. No record may be added afterwards. */
  String digest() throws IOException {
    return DigestUtils.sha256Hex(rewind());
  }

  /**
   * Publishes all but the first {@code skip} records, and waits until Kafka has acknowledged them.
   * No record may be added afterwards.
   *
   * @param noun what an error message calls a record
   */
  void send(long skip, String noun, Publisher publisher, ProgressLine progress) throws IOException {
    DataInput in = rewind();
    for (long i = 1; i <= size; i++) {
      ProducerRecord<byte[], byte[]> record = read(in);
      if (i > skip) {
        long number = i;
        publisher.send(record, () -> noun + " " + number);
        progress.step();
      }
    }
    publisher.finish();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Reads the file from its start. Closing the stream would close the file. */
  private DataInputStream rewind() throws IOException {
    out.flush();
    return new DataInputStream(
        new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES));
  }

  private static ProducerRecord<byte[], byte[]> read(DataInput in) throws IOException {
    String topic = in.readUTF();
    int partition = in.readInt();
    long timestamp = in.readLong();
    byte[] key = readBytes(in);
    byte[] value = readBytes(in);
    Headers headers = new RecordHeaders();
    for (int left = in.readInt(); left > 0; left--) {
      headers.add(new String(Objects.requireNonNull(readBytes(in)), UTF_8), readBytes(in));
    }
    return new ProducerRecord<>(
        topic,
        partition < 0 ? null : partition,
        timestamp < 0 ? null : timestamp,
        key,
        value,
        headers);
  }

  private void writeBytes(byte @Nullable [] bytes) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    if (bytes != null) {
      out.write(bytes);
    }
  }

  private static byte @Nullable [] readBytes(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
