package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.io.FileSink;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import net.jpountz.lz4.LZ4FrameInputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.BLOCKSIZE;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG;

/** Standard LZ4 frames with a content checksum, as the {@code lz4} command reads them. */
public final class Lz4 {
  private static final int COPY_BYTES = 64 << 10;

  private Lz4() {}

  /** Writes one frame that holds these buffers. */
  public static void compress(List<ByteBuffer> parts, FileSink sink) {
    OutputStream target =
        new OutputStream() {
          @Override
          public void write(int value) {
            sink.u8(value);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            sink.bytes(ByteBuffer.wrap(bytes), offset, length);
          }
        };
    byte[] chunk = new byte[COPY_BYTES];
    try (OutputStream frame =
        new LZ4FrameOutputStream(
            target, BLOCKSIZE.SIZE_64KB, FLG.Bits.BLOCK_INDEPENDENCE, FLG.Bits.CONTENT_CHECKSUM)) {
      for (ByteBuffer part : parts) {
        for (int at = 0; at < part.limit(); at += chunk.length) {
          int length = Math.min(chunk.length, part.limit() - at);
          part.get(at, chunk, 0, length);
          frame.write(chunk, 0, length);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads one frame from a local source. Whatever is wrong with it is a {@link BadFileException}.
   */
  public static final class Reader {
    private final String name;
    private final InputStream frame;
    private final byte[] chunk = new byte[COPY_BYTES];

    /** Starts to read. The caller closes the source. */
    public Reader(String name, InputStream source) {
      this.name = name;
      try {
        this.frame = new LZ4FrameInputStream(source);
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    /** Returns exactly this many bytes, which should be few. */
    public ByteBuffer read(int length) {
      return ByteBuffer.wrap(FileSink.toBytes(sink -> copy(length, sink)))
          .order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Copies exactly this many bytes. */
    public void copy(long length, FileSink sink) {
      for (long left = length; left > 0; ) {
        int read = fill((int) Math.min(chunk.length, left));
        if (read < 0) {
          throw new BadFileException(name, Reason.TRUNCATED, "is cut short");
        }
        sink.bytes(ByteBuffer.wrap(chunk), 0, read);
        left -= read;
      }
    }

    /** Checks that the frame ends here, and with it the content checksum. */
    public void end() {
      if (fill(1) >= 0) {
        throw new BadFileException(
            name, Reason.INCONSISTENT, "has extra data after its expected end");
      }
    }

    private int fill(int length) {
      try {
        return frame.read(chunk, 0, length);
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
    }

    private BadFileException damaged(Exception e) {
      return new BadFileException(
          name, Reason.CHECKSUM, "is damaged or is not an LZ4 file: " + e.getMessage());
    }
  }
}
