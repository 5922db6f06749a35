package dev.sediment.query.http.internal.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.internal.limits.ResultLimit;
import dev.sediment.schemas.codec.JsonSyntax;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A response body, in small chunks that are charged to the request's memory before they are
 * allocated.
 */
public final class Body extends OutputStream {

  private static final int MIN_CHUNK = 512;
  private static final int MAX_CHUNK = 64 << 10;

  /** Writes one JSON value. */
  @FunctionalInterface
  public interface JsonWriting {
    void writeTo(JsonGenerator json) throws IOException;
  }

  private final LongConsumer charge;
  private final List<ByteBuffer> chunks = new ArrayList<>(2);
  private ByteBuffer last = ByteBuffer.allocate(0);
  private long size;
  private @Nullable ResultLimit limit;

  /** Creates one that passes the size of each new chunk to {@code charge}, which may throw. */
  public Body(LongConsumer charge) {
    this.charge = charge;
  }

  static Body json(LongConsumer charge, JsonWriting value) {
    Body body = new Body(charge);
    body.write(value);
    return body;
  }

  /** Counts its bytes against a limit, which it may share with others. Returns itself. */
  public Body limitedTo(ResultLimit value) {
    limit = value;
    return this;
  }

  public void write(JsonWriting value) {
    try (JsonGenerator json = JsonSyntax.generator(this)) {
      value.writeTo(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (limit != null) {
      limit.add(length);
    }
    for (int done = 0; done < length; ) {
      if (!last.hasRemaining()) {
        long wanted = Math.max(MIN_CHUNK, Math.max(size, length - done));
        int capacity = (int) Math.min(MAX_CHUNK, wanted);
        charge.accept(capacity);
        last = ByteBuffer.allocate(capacity);
        chunks.add(last);
      }
      int part = Math.min(length - done, last.remaining());
      last.put(bytes, offset + done, part);
      done += part;
      size += part;
    }
  }

  public long size() {
    return size;
  }

  /** Returns what has been written, ready to be read. */
  public List<ByteBuffer> buffers() {
    List<ByteBuffer> buffers = new ArrayList<>(chunks.size());
    chunks.forEach(chunk -> buffers.add(chunk.duplicate().flip()));
    return buffers;
  }
}
