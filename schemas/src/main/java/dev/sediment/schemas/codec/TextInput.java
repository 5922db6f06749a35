package dev.sediment.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.CharConversionException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Finds out from its first bytes how a stream of text is packed and encoded. */
public final class TextInput {
  private static final int BUFFER_BYTES = 1 << 16;

  private TextInput() {}

  /** Returns a file's text as {@link #asUtf8} does, unpacked first if it is gzipped. */
  public static InputStream open(InputStream raw) throws IOException {
    return asUtf8(unzipped(raw));
  }

  private static InputStream unzipped(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 2);
    byte[] head = in.readNBytes(2);
    in.unread(head);
    if (!startsWith(head, 0x1F, 0x8B)) {
      return in;
    }
    // GZIPInputStream stops after a member if no byte is available just then, as on a pipe.
    InputStream neverDry =
        new FilterInputStream(in) {
          @Override
          public int available() {
            return 1;
          }
        };
    return new GZIPInputStream(neverDry, BUFFER_BYTES);
  }

  /**
   * Drops a byte-order mark, and transcodes UTF-16 and UTF-32. Without a mark those show by their
   * zero bytes, since JSON begins with an ASCII character. UTF-8 passes unchecked.
   */
  public static InputStream asUtf8(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 4);
    byte[] head = in.readNBytes(4);
    in.unread(head);
    if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
      in.skipNBytes(3);
      return in;
    }
    int first = head.length > 0 ? head[0] & 0xFF : -1;
    int second = head.length > 1 ? head[1] & 0xFF : -1;
    if (startsWith(head, 0, 0)) {
      return new Transcoder(in, 4, ByteOrder.BIG_ENDIAN);
    } else if (startsWith(head, 0xFF, 0xFE, 0, 0) || startsWith(head, first, 0, 0, 0)) {
      return new Transcoder(in, 4, ByteOrder.LITTLE_ENDIAN);
    } else if (startsWith(head, 0xFE, 0xFF) || first == 0) {
      return new Transcoder(in, 2, ByteOrder.BIG_ENDIAN);
    } else if (startsWith(head, 0xFF, 0xFE) || second == 0) {
      return new Transcoder(in, 2, ByteOrder.LITTLE_ENDIAN);
    }
    return in;
  }

  private static boolean startsWith(byte[] head, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == head.length || (head[i] & 0xFF) != prefix[i]) {
        return false;
      }
    }
    return true;
  }

  /** Unlike a Reader, it hands over all that precedes a fault, so that the line is known. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // Rare, and buffered on both sides.
  private static final class Transcoder extends InputStream {
    private final InputStream in;
    private final int width;
    private final ByteOrder order;
    private ByteBuffer encoded = ByteBuffer.allocate(0);
    private boolean started;
    private @Nullable IOException failure;

    Transcoder(InputStream in, int width, ByteOrder order) {
      this.in = new BufferedInputStream(in);
      this.width = width;
      this.order = order;
    }

    @Override
    public int read() throws IOException {
      while (failure == null && !encoded.hasRemaining()) {
        try {
          int c = codePoint();
          if (c < 0) {
            return -1;
          } else if (started || c != 0xFEFF) {
            encoded = ByteBuffer.wrap(Character.toString(c).getBytes(UTF_8));
          }
          started = true;
        } catch (IOException e) {
          failure = e; // A bulk read swallows it once it has some bytes, so it must come again.
        }
      }
      if (failure != null) {
        throw failure;
      }
      return encoded.get() & 0xFF;
    }

    private int codePoint() throws IOException {
      long unit = unit();
      if (width == 2 && Character.isHighSurrogate((char) unit)) {
        char low = (char) unit();
        if (Character.isLowSurrogate(low)) {
          return Character.toCodePoint((char) unit, low);
        }
      }
      if (unit > Character.MAX_CODE_POINT || (unit >= 0xD800 && unit <= 0xDFFF)) {
        throw invalid(String.format("0x%04X is not a character", unit));
      }
      return (int) unit;
    }

    private long unit() throws IOException {
      long unit = 0;
      for (int i = 0; i < width; i++) {
        long b = in.read();
        if (b < 0 && i == 0) {
          return -1;
        } else if (b < 0) {
          throw invalid("it ends in the middle of a character");
        }
        unit |= b << (8 * (order.equals(ByteOrder.LITTLE_ENDIAN) ? i : width - 1 - i));
      }
      return unit;
    }

    private CharConversionException invalid(String cause) {
      return new CharConversionException("not valid UTF-" + 8 * width + ": " + cause);
    }
  }
}
