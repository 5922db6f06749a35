package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link SharedLocation} whose requests are retried. */
final class Remote {
  private static final Logger LOG = LoggerFactory.getLogger(Remote.class);

  /** Takes an object's content. It is called again if the connection breaks. */
  @FunctionalInterface
  interface Download<T> {
    T from(InputStream in) throws IOException;
  }

  private final SharedLocation location;
  private final Retrier retrier;

  Remote(SharedLocation location, Retrier retrier) {
    this.location = location;
    this.retrier = retrier;
  }

  String name() {
    return location.uri().toString();
  }

  String nameOf(String object) {
    return name().endsWith("/") ? name() + object : name() + "/" + object;
  }

  boolean create(String object, byte[] content) {
    return retrier.call(
        Retrier.Purpose.WRITE, "write " + object, () -> location.create(object, content));
  }

  void upload(String object, Path file) {
    retrier.call(
        Retrier.Purpose.WRITE,
        "write " + object,
        () -> {
          location.upload(object, file);
          return true;
        });
  }

  /** A missing object is a {@link BadFileException}, and is not retried. */
  <T> T read(Retrier.Purpose purpose, String object, Download<T> download) {
    return retrier.call(
        purpose,
        "read " + object,
        () -> {
          try (InputStream in = open(object)) {
            return download.from(in);
          }
        });
  }

  List<String> list(String folder) {
    return retrier.call(Retrier.Purpose.READ, "list " + folder, () -> location.list(folder));
  }

  /** Tries once: what stays behind is found again by a later clean-up. */
  void delete(String object) {
    try {
      location.delete(object);
    } catch (IOException e) {
      // Closing a store interrupts its compaction, which is no cause for a warning.
      if (!Thread.currentThread().isInterrupted()) {
        LOG.warn(
            "Cannot remove {}; a later clean-up will try again: {}", nameOf(object), e.toString());
      }
    }
  }

  private InputStream open(String object) throws IOException {
    try {
      return location.read(object);
    } catch (NoSuchFileException e) {
      throw new BadFileException(nameOf(object), Reason.MISSING, "is missing");
    }
  }
}
