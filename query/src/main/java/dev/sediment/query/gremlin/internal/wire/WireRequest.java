package dev.sediment.query.gremlin.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A driver's request as raw bytes. Its header is decoded at once, using almost no memory, so that
 * an error response can name the request. Its arguments are decoded on demand.
 */
public abstract class WireRequest {
  /** What the values that have been read so far cost. */
  @FunctionalInterface
  public interface Meter {
    /** Takes the size of what is about to be built, and throws if it must not be. */
    void charge(long bytes);
  }

  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final WireFormat format;
  @Nullable UUID id;
  String operation = "";
  String processor = "";

  WireRequest(WireFormat format) {
    this.format = format;
  }

  /** Reads a message that begins with its MIME type's length and its MIME type, or bare JSON. */
  public static WireRequest of(byte[] message) {
    String type = declaredType(message);
    if (type == null) {
      return ofJson(message);
    }
    int start = 1 + type.length();
    WireFormat format = WireFormat.named(type);
    return format == WireFormat.GRAPHBINARY
        ? new GraphBinaryRequest(message, start)
        : new GraphSonRequest(message, start, format == null ? WireFormat.GRAPHSON_3 : format);
  }

  private static WireRequest ofJson(byte[] message) {
    boolean marked = Arrays.equals(message, 0, Math.min(message.length, 3), BYTE_ORDER_MARK, 0, 3);
    return new GraphSonRequest(message, marked ? 3 : 0, WireFormat.GRAPHSON_3);
  }

  /** Returns the MIME type that a message begins with, or null if it begins with none. */
  static @Nullable String declaredType(byte[] message) {
    int length = message.length == 0 ? 0 : message[0];
    if (length <= 0 || length >= message.length) {
      return null;
    }
    String type = new String(message, 1, length, ISO_8859_1);
    return type.startsWith("application/") ? type : null;
  }

  /** Returns the format in which to answer. */
  public WireFormat format() {
    return format;
  }

  /** Returns its id, or null if none could be read. */
  public @Nullable UUID id() {
    return id;
  }

  /** Returns its {@code op}, or an empty text if none could be read. */
  public String operation() {
    return operation;
  }

  public String processor() {
    return processor;
  }

  /**
   * Reads its arguments. Each is a plain value, an element with only its id, one of Gremlin's
   * enums, or a {@code BytecodeTerm}.
   *
   * @throws IllegalArgumentException if the message cannot be read
   * @throws dev.sediment.query.internal.limits.QueryFailure if it holds something that is refused
   */
  public abstract Map<?, ?> arguments(Meter meter);
}
