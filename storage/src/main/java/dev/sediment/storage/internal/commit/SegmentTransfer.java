package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.manifest.SegmentRef;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves segments between a shared location, where each is one LZ4 frame, and the local cache. */
final class SegmentTransfer {
  private static final Logger LOG = LoggerFactory.getLogger(SegmentTransfer.class);
  private static final int DOWNLOAD_ATTEMPTS = 3;

  private final Remote remote;
  private final StoreFolder cache;

  SegmentTransfer(Remote remote, StoreFolder cache) {
    this.remote = remote;
    this.cache = cache;
  }

  void upload(ByteBuffer segment, String object) {
    Path compressed = cache.temporary();
    try {
      cache.writeInPlace(compressed, sink -> Lz4.compress(List.of(segment), sink));
      remote.upload(object, compressed);
    } finally {
      cache.delete(compressed);
    }
  }

  /** Puts a segment at {@code target}, but only once every byte of it has been verified. */
  void download(String object, SegmentRef ref, Path target) {
    download(Retrier.Purpose.READ, object, ref, verified -> cache.rename(verified, target));
  }

  /**
   * Writes a verified segment over its damaged copy at {@code target}, which readers have mapped.
   */
  void repair(String object, SegmentRef ref, Path target) {
    download(
        Retrier.Purpose.REPAIR,
        object,
        ref,
        verified -> {
          try (Disk.MappedFile good = cache.map(verified)) {
            cache.overwrite(target, good.bytes());
          }
        });
  }

  private void download(
      Retrier.Purpose purpose, String object, SegmentRef ref, Consumer<Path> use) {
    for (int attempt = 1; ; attempt++) {
      try {
        downloadOnce(purpose, object, ref, use);
        return;

      } catch (BadFileException e) {
        if (e.reason() == Reason.MISSING || attempt == DOWNLOAD_ATTEMPTS) {
          throw e;
        }
        LOG.warn("A downloaded segment is damaged; downloading it again: {}", e.getMessage());
      }
    }
  }

  /** Downloads first and unpacks after, so that a broken connection is never taken for damage. */
  private void downloadOnce(
      Retrier.Purpose purpose, String object, SegmentRef ref, Consumer<Path> use) {
    Path compressed = cache.temporary();
    Path unpacked = cache.temporary();
    try {
      remote.read(purpose, object, in -> save(in, compressed));
      try (Disk.MappedFile frame = cache.map(compressed)) {
        Lz4.Reader reader = new Lz4.Reader(remote.nameOf(object), streamOf(frame.bytes()));
        cache.writeInPlace(unpacked, sink -> reader.copy(ref.bytes(), sink));
        reader.end();
      }
      try (Disk.MappedFile arrived = cache.map(unpacked)) {
        ref.open(remote.nameOf(object), arrived.bytes()).file().verifyAll();
      }
      use.accept(unpacked);
    } finally {
      cache.delete(compressed);
      cache.delete(unpacked);
    }
  }

  private FileSink save(InputStream in, Path file) throws IOException {
    cache.delete(file);
    try {
      return cache.writeInPlace(file, sink -> copy(in, sink));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void copy(InputStream in, FileSink sink) {
    byte[] chunk = new byte[64 << 10];
    try {
      for (int read; (read = in.read(chunk)) >= 0; ) {
        sink.bytes(ByteBuffer.wrap(chunk), 0, read);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream streamOf(ByteBuffer source) {
    ByteBuffer bytes = source.duplicate();
    return new InputStream() {
      @Override
      public int read() {
        return bytes.hasRemaining() ? bytes.get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] target, int offset, int length) {
        int count = Math.min(length, bytes.remaining());
        bytes.get(target, offset, count);
        return count == 0 && length > 0 ? -1 : count;
      }
    };
  }
}
