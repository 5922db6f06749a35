package dev.sediment.cli.demo;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;

/** A temporary file that holds a run's input from when it is checked until the broker is up. */
final class Spool implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final FileChannel file;
  private final MessageDigest digest = DigestUtils.getSha256Digest();
  private final DataOutputStream out;

  Spool(DemoFolder folder) throws IOException {
    file =
        FileChannel.open(folder.spool(), CREATE, TRUNCATE_EXISTING, READ, WRITE, DELETE_ON_CLOSE);
    out =
        new DataOutputStream(
            new DigestOutputStream(
                new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES), digest));
  }

  DataOutput out() {
    return out;
  }

  /** Returns the digest of all that has been written so far. */
  String digest() {
    try {
      return HexFormat.of().formatHex(((MessageDigest) digest.clone()).digest());
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException("The JDK's SHA-256 can be cloned", e);
    }
  }

  /** Ends the writing, and reads from the start. */
  DataInput in() throws IOException {
    out.flush();
    return new DataInputStream(
        new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
