package dev.sediment.cli.formats;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** A temporary file whose disk space is freed however the process ends. */
public final class TemporaryFile {
  private TemporaryFile() {}

  /** Opens an empty file, which goes when it is closed. */
  public static FileChannel open() throws IOException {
    return FileChannel.open(Files.createTempFile("sediment-", null), READ, WRITE, DELETE_ON_CLOSE);
  }
}
